package dev.jsse.internal.connection;

import dev.jsse.ClientAuthentication;
import dev.jsse.internal.policy.Policy;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javax.net.ssl.SSLParameters;
import org.jspecify.annotations.Nullable;

/** The policy of one engine or socket. In a context for both sides, it follows the connection's mode. */
final class ConnectionPolicy {

    /** The two policies of a context for both sides. The server's is resolved only when something serves. */
    record Sides(Policy client, Supplier<Policy> server) {}

    private final @Nullable Sides sides;
    private final Consumer<Policy> prepare;
    private final Supplier<SSLParameters> reader;
    private final Consumer<SSLParameters> writer;
    private volatile Policy policy;

    /**
     * @param sides null if the policy holds in either mode
     * @param prepare gives the provider's connection what {@code SSLParameters} can't carry
     */
    ConnectionPolicy(
            Policy policy,
            @Nullable Sides sides,
            Consumer<Policy> prepare,
            Supplier<SSLParameters> reader,
            Consumer<SSLParameters> writer) {
        this.policy = policy;
        this.sides = sides;
        this.prepare = prepare;
        this.reader = reader;
        this.writer = writer;
    }

    /** Whether a client must present a certificate, whatever a library sets on the connection. */
    boolean requiresClientCertificate() {
        return policy.clientAuthentication() == ClientAuthentication.REQUIRE;
    }

    Policy current() {
        return policy;
    }

    /** Puts back the configured server name, named groups and signature schemes. */
    void enforce(@Nullable String host) {
        Policy now = policy;
        if (now.hasEnforcedSettings()) {
            writer.accept(now.enforce(reader.get(), host));
        }
    }

    /** As {@link #enforce}, for a socket that has just learned its host, and so has no server name yet. */
    void connectedTo(String host) {
        Policy now = policy;
        if (now.hasEnforcedSettings() || now.needsExplicitServerName(host)) {
            writer.accept(now.enforce(reader.get(), host));
        }
    }

    /** Sets the connection's mode with the given action, and applies the policy of that side. */
    void setMode(boolean client, @Nullable String host, Runnable setter) {
        Policy old = policy;
        if (sides == null || old.role() == (client ? Policy.Role.CLIENT : Policy.Role.SERVER)) {
            setter.run();
            return;
        }
        Policy next = client ? sides.client() : sides.server().get();
        setter.run();
        SSLParameters parameters = reader.get();
        parameters.setProtocols(switched(parameters.getProtocols(), old.protocols(), next.protocols()));
        parameters.setCipherSuites(switched(parameters.getCipherSuites(), old.cipherSuites(), next.cipherSuites()));
        if (next.clientAuthentication() == ClientAuthentication.REQUIRE) {
            parameters.setNeedClientAuth(true);
        } else if (next.clientAuthentication() == ClientAuthentication.WANT && !parameters.getNeedClientAuth()) {
            parameters.setWantClientAuth(true);
        }
        writer.accept(next.enforce(parameters, host));
        prepare.accept(next);
        policy = next;
    }

    /** A list that the application has changed stays its own, less what only the old side allowed. */
    private static String[] switched(String[] enabled, List<String> old, List<String> next) {
        Stream<String> names = List.of(enabled).equals(old)
                ? next.stream()
                : Stream.of(enabled).filter(name -> next.contains(name) || !old.contains(name));
        return names.toArray(String[]::new);
    }
}
