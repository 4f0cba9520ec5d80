package dev.jsse.benchmarks;

import dev.jsse.SSLContextParameters;
import dev.jsse.TlsContext;
import dev.jsse.internal.jvm.ClientRoutes;
import dev.jsse.internal.jvm.Installation;
import dev.jsse.testing.TestFiles;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/** A client's handshake with the provider and without. Each trial has the JVM in its own state while it runs. */
final class AllClientsTrials {

    static final String ROUTED = "all-clients";
    static final String MANY_HOSTS = "with 1,000 hosts";
    static final String PASSED_ON = "passed on";

    private static final int HOSTS = 1_000;

    private @Nullable Installation inForce;

    Map<String, Trial> trials(Path folder) throws Exception {
        Path keys = folder.resolve(Pki.CLIENT);
        Path trust = folder.resolve(Pki.TRUST);
        SSLContext server = JsseContexts.of(folder.resolve(Pki.P256), trust);
        SSLContext plain = JsseContexts.of(keys, trust);
        Installation noHosts = install(keys, trust, List.of());
        SSLContext ownTrust = JsseContexts.of(keys, trust);
        SSLContext defaults = SSLContext.getInstance("TLS");
        defaults.init(null, null, null);
        noHosts.suspend();
        Installation manyHosts = install(
                keys,
                trust,
                IntStream.range(0, HOSTS).mapToObj(AllClientsTrials::entry).toList());
        manyHosts.suspend();
        return Map.of(
                Contender.JSSE.label(),
                under(null, Trials.client(plain, server)),
                ROUTED,
                under(noHosts, Trials.client(defaults, server)),
                MANY_HOSTS,
                under(manyHosts, Trials.client(defaults, server)),
                PASSED_ON,
                under(noHosts, Trials.client(ownTrust, server)));
    }

    /** Names, suffixes and blocks, and last the one that fits. */
    private static String entry(int index) {
        return index == HOSTS - 1
                ? "localhost"
                : switch (index % 3) {
                    case 0 -> Pki.host(index);
                    case 1 -> "*." + Pki.host(index);
                    default -> "10." + index / 256 + "." + index % 256 + ".0/24";
                };
    }

    private static Installation install(Path keys, Path trust, List<String> hosts) {
        SSLContextParameters parameters =
                TestFiles.parameters(TestFiles.store(keys, Pki.PASSWORD), TestFiles.store(trust, Pki.PASSWORD));
        parameters.setHosts(hosts);
        TlsContext context = parameters.open();
        return Installation.open(ClientRoutes.of(context, List.of()));
    }

    /** The switch falls into the first run of a turn, which is not timed. */
    private Trial under(@Nullable Installation wanted, Trial trial) {
        return () -> {
            if (inForce != null && !inForce.equals(wanted)) {
                inForce.suspend();
            }
            if (wanted != null && !wanted.equals(inForce)) {
                wanted.resume();
            }
            inForce = wanted;
            return trial.run();
        };
    }
}
