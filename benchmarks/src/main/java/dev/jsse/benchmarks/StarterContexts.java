package dev.jsse.benchmarks;

import dev.jsse.ClientAuthentication;
import dev.jsse.SSLContextParameters;
import dev.jsse.TlsContext;
import dev.jsse.benchmarks.Contender.Role;
import dev.jsse.testing.TestFiles;
import java.nio.file.Path;
import java.util.Objects;
import javax.net.ssl.SSLContext;

/** Our contexts, as the starter makes them: they watch their files. */
final class StarterContexts {

    private StarterContexts() {}

    static SSLContext of(Role role, Path keys, Path trust) {
        return open(
                role, TestFiles.parameters(TestFiles.store(keys, Pki.PASSWORD), TestFiles.store(trust, Pki.PASSWORD)));
    }

    static SSLContext onConscrypt(Role role, Path keys, Path trust) {
        SSLContextParameters parameters =
                TestFiles.parameters(TestFiles.store(keys, Pki.PASSWORD), TestFiles.store(trust, Pki.PASSWORD));
        parameters.setProvider("Conscrypt");
        return open(role, parameters);
    }

    static SSLContext trusting(Path bundle) {
        return open(Role.CLIENT, TestFiles.parameters(null, TestFiles.store(bundle, null)));
    }

    static SSLContext open(Role role, SSLContextParameters parameters) {
        if (role == Role.MUTUAL_SERVER) {
            Objects.requireNonNull(parameters.getServerParameters())
                    .setClientAuthentication(ClientAuthentication.REQUIRE);
        }
        TlsContext context = parameters.open();
        return (role == Role.CLIENT ? context.client() : context.server()).sslContext();
    }
}
