package dev.jsse.xmltests;

import dev.jsse.KeyStoreParameters;
import dev.jsse.PlaceholderResolver;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;

/** An application's own code. It is copied into each test bundle, so it has no nested classes. */
public final class Factories {

    public static PlaceholderResolver constant(String value) {
        return key -> value;
    }

    public static TrustManager trusting(KeyStoreParameters store) throws GeneralSecurityException {
        TrustManagerFactory factory = TrustManagerFactory.getInstance("PKIX");
        factory.init(store.createKeyStore());
        return factory.getTrustManagers()[0];
    }

    public static Path copy(String from, String to) throws IOException {
        return Files.copy(Path.of(from), Path.of(to));
    }

    public PlaceholderResolver make(String value) {
        return constant(value);
    }
}
