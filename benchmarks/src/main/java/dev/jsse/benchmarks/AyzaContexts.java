package dev.jsse.benchmarks;

import java.nio.file.Path;
import javax.net.ssl.SSLContext;
import nl.altindag.ssl.SSLFactory;
import nl.altindag.ssl.util.CertificateUtils;

/** Contexts of Ayza's factory. */
final class AyzaContexts {

    private AyzaContexts() {}

    static SSLContext of(Path keys, Path trust) {
        return SSLFactory.builder()
                .withIdentityMaterial(keys, Pki.PASSWORD.toCharArray())
                .withTrustMaterial(trust, Pki.PASSWORD.toCharArray())
                .build()
                .getSslContext();
    }

    static SSLContext trusting(Path bundle) {
        return SSLFactory.builder()
                .withTrustMaterial(CertificateUtils.loadCertificate(bundle))
                .build()
                .getSslContext();
    }
}
