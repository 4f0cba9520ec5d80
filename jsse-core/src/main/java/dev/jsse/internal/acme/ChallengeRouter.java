package dev.jsse.internal.acme;

import dev.jsse.AcmeChallenge;
import dev.jsse.HandshakeFailure.Reason;
import dev.jsse.internal.HostName;
import dev.jsse.internal.IpAddresses;
import dev.jsse.internal.Text;
import dev.jsse.internal.handshake.ClientHello;
import dev.jsse.internal.handshake.ClientHelloHook;
import dev.jsse.internal.handshake.HelloRefusedException;
import dev.jsse.internal.identity.Identities;
import dev.jsse.internal.material.AcmeFiles;
import dev.jsse.internal.material.Identity;
import dev.jsse.internal.settings.AcmeSettings;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Supplier;
import javax.net.ssl.SSLEngine;
import org.jspecify.annotations.Nullable;

/** Routes tls-alpn-01 handshakes to the challenge engine, and refuses names that have no certificate yet. */
final class ChallengeRouter implements ClientHelloHook {

    /** The names that these keys have certificates for, and the domains that they have none for. */
    private record Coverage(Identities keys, boolean none, List<String> names, List<String> missing) {}

    private final AcmeSettings settings;
    private final Supplier<Identities> keys;
    private final Supplier<OrderStatus> status;
    private final PendingChallenges challenges;
    private final ChallengeEngines engines;
    private volatile @Nullable Coverage known;

    ChallengeRouter(AcmeSettings settings, Supplier<Identities> keys, Supplier<OrderStatus> status) {
        this.settings = settings;
        this.keys = keys;
        this.status = status;
        this.challenges = new PendingChallenges(settings);
        this.engines = new ChallengeEngines(settings.setting());
        if (settings.challenge() == AcmeChallenge.TLS_ALPN_01) {
            engines.check();
        }
    }

    List<String> missing() {
        return coverage().missing();
    }

    @Override
    public @Nullable SSLEngine engineFor(ClientHello hello) throws HelloRefusedException {
        String name = Objects.requireNonNullElse(hello.serverName(), "").toLowerCase(Locale.ROOT);
        if (settings.challenge() == AcmeChallenge.TLS_ALPN_01
                && hello.applicationProtocols().equals(List.of(ChallengeEngines.PROTOCOL))) {
            return answer(name);
        }
        Coverage coverage = coverage();
        if (coverage.none() || (covers(coverage.missing(), name) && !covers(coverage.names(), name))) {
            throw new HelloRefusedException(
                    Reason.OTHER,
                    "There is no certificate for " + String.join(", ", coverage.missing()) + " yet: " + settings
                            + " has not got one from the CA.",
                    adviceWhileMissing(status.get()));
        }
        return null;
    }

    /** Any name counts, so that a replica with the old settings answers for one that has a further domain. */
    private SSLEngine answer(String name) throws HelloRefusedException {
        String authorization = challenges
                .find(AcmeChallenge.TLS_ALPN_01, name)
                .orElseThrow(() -> new HelloRefusedException(
                        Reason.OTHER,
                        "The client asked for a tls-alpn-01 challenge for '" + Text.printable(name)
                                + "', and none is open.",
                        "If another replica is ordering, give all the same "
                                + settings.setting().child("storage") + "."));
        try {
            return engines.engine(IpAddresses.fromReverseName(name), authorization);
        } catch (GeneralSecurityException | IOException | RuntimeException e) {
            throw new HelloRefusedException(
                    Reason.OTHER,
                    "The answer to a tls-alpn-01 challenge can't be made: " + Text.printable(e) + ".",
                    "Set " + settings.setting().child("challenge") + " to http-01.");
        }
    }

    private static String adviceWhileMissing(OrderStatus status) {
        if (status.nextAttempt() == null) {
            return "Nothing is ordering it. That takes open(), or an application that has started.";
        }
        return status.error() == null
                ? "Wait for the order. Probes must use TCP or another port, so that the CA is let through meanwhile."
                : "Fix the last order, which is tried again at " + status.nextAttempt() + ". " + status.error();
    }

    private Coverage coverage() {
        Identities now = keys.get();
        Coverage coverage = known;
        if (coverage == null || !coverage.keys().equals(now)) {
            List<Identity> servers = now.forServers();
            List<String> names = servers.stream()
                    .flatMap(identity -> AcmeFiles.identifiers(identity.leaf()).stream())
                    .toList();
            coverage = new Coverage(
                    now,
                    servers.isEmpty(),
                    names,
                    settings.domains().stream()
                            .filter(domain -> !covers(names, domain))
                            .toList());
            known = coverage;
        }
        return coverage;
    }

    private static boolean covers(List<String> names, String host) {
        return names.stream().anyMatch(name -> new HostName(name).covers(new HostName(host)));
    }
}
