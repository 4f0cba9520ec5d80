package dev.jsse.benchmarks;

import java.nio.file.Path;
import javax.net.ssl.SSLContext;
import org.springframework.boot.ssl.SslBundle;
import org.springframework.boot.ssl.SslBundleKey;
import org.springframework.boot.ssl.jks.JksSslStoreBundle;
import org.springframework.boot.ssl.jks.JksSslStoreDetails;
import org.springframework.boot.ssl.pem.PemSslStoreBundle;
import org.springframework.boot.ssl.pem.PemSslStoreDetails;

/** Contexts of Boot's own bundles. */
final class BootContexts {

    private BootContexts() {}

    static SSLContext of(Path keys, Path trust) {
        return SslBundle.of(new JksSslStoreBundle(store(keys), store(trust)), SslBundleKey.of(Pki.PASSWORD))
                .createSslContext();
    }

    static SSLContext trusting(Path bundle) {
        return SslBundle.of(new PemSslStoreBundle(
                        null, PemSslStoreDetails.forCertificates(bundle.toUri().toString())))
                .createSslContext();
    }

    private static JksSslStoreDetails store(Path file) {
        return JksSslStoreDetails.forLocation(file.toUri().toString()).withPassword(Pki.PASSWORD);
    }
}
