package dev.jsse.benchmarks;

import dev.jsse.KeyManagersParameters;
import dev.jsse.RevocationParameters;
import dev.jsse.SSLContextParameters;
import dev.jsse.benchmarks.Contender.Role;
import dev.jsse.testing.TestFiles;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import javax.net.ssl.SSLContext;

/** Our server with one certificate, CA or revoked serial, beside the same with many. */
final class Scale {

    static final String ONE = "with one";
    static final String MANY = "with many";

    private Scale() {}

    static Map<String, Trial> trials(Scenario scenario, Path folder) throws Exception {
        SSLContext client = JsseContexts.of(folder.resolve(Pki.CLIENT), folder.resolve(Pki.TRUST));
        return switch (scenario) {
            case SNI -> Map.of(ONE, sites(folder, 1, client), MANY, sites(folder, Pki.SITES, client));
            case CAS -> Map.of(ONE, mutual(folder, 1, 0, client), MANY, mutual(folder, Pki.MANY_CAS, 0, client));
            default -> Map.of(ONE, mutual(folder, 1, 1, client), MANY, mutual(folder, 1, Pki.REVOKED, client));
        };
    }

    /** The client asks for any of the names, and checks that it got that name's certificate. */
    private static Trial sites(Path folder, int sites, SSLContext client) throws Exception {
        KeyManagersParameters keys = new KeyManagersParameters();
        for (int i = 0; i < sites; i++) {
            keys.getKeyStores().add(TestFiles.store(Pki.site(folder, i), null));
        }
        SSLContextParameters parameters = new SSLContextParameters();
        parameters.setKeyManagers(keys);
        return Trials.server(
                StarterContexts.open(Role.SERVER, parameters),
                client,
                () -> Pki.host(ThreadLocalRandom.current().nextInt(sites)),
                false,
                false);
    }

    private static Trial mutual(Path folder, int authorities, int revoked, SSLContext client) throws Exception {
        SSLContextParameters parameters = TestFiles.parameters(
                TestFiles.store(folder.resolve(Pki.P256), Pki.PASSWORD),
                TestFiles.store(Pki.bundle(folder, authorities), null));
        if (revoked > 0) {
            RevocationParameters revocation = new RevocationParameters();
            revocation.getCrls().add(Pki.crl(folder, revoked).toString());
            Objects.requireNonNull(parameters.getTrustManagers()).setRevocation(revocation);
        }
        return Trials.server(
                StarterContexts.open(Role.MUTUAL_SERVER, parameters), client, () -> "localhost", true, false);
    }
}
