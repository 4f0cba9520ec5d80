package dev.jsse.internal.connection;

import dev.jsse.internal.policy.Policy;
import dev.jsse.internal.reload.Generations;
import java.net.Socket;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import org.jspecify.annotations.Nullable;

/**
 * Makes the engines and sockets of one policy from the newest generation. They are the provider's own objects, which
 * libraries and ALPN support expect, except where a client has settings that must be kept from being overwritten.
 */
public final class Connections {

    private final Generations generations;
    private final Policy policy;
    private final SSLParameters withHost;
    private final SSLParameters withoutHost;
    private final boolean insistent;

    public Connections(Generations generations, Policy policy) {
        this.generations = generations;
        this.policy = policy;
        this.withHost = policy.parameters(true);
        this.withoutHost = policy.parameters(false);
        this.insistent = policy.role() == Policy.Role.CLIENT && policy.insists();
    }

    public Policy policy() {
        return policy;
    }

    /** The provider's context of the newest generation. */
    SSLContext provider() {
        return policy.role() == Policy.Role.CLIENT ? generations.current().context() : generations.serverContext();
    }

    SSLEngine engine(@Nullable String host, int port) {
        SSLEngine engine = provider().createSSLEngine(host, port);
        if (policy.role() != Policy.Role.UNKNOWN) {
            engine.setUseClientMode(policy.role() == Policy.Role.CLIENT);
        }
        engine.setSSLParameters(host == null ? withoutHost : withHost);
        return insistent ? new PolicyEngine(engine, policy) : engine;
    }

    /** The host is null for a socket that is not connected yet. */
    SSLSocket configure(Socket created, @Nullable String host) {
        SSLSocket socket = (SSLSocket) created;
        socket.setSSLParameters(withHost);
        return insistent ? new PolicySocket(socket, policy, host) : socket;
    }
}
