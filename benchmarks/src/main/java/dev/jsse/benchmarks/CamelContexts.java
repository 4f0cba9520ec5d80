package dev.jsse.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import javax.net.ssl.SSLContext;
import org.apache.camel.impl.engine.SimpleCamelContext;
import org.apache.camel.support.jsse.KeyManagersParameters;
import org.apache.camel.support.jsse.KeyStoreParameters;
import org.apache.camel.support.jsse.SSLContextParameters;
import org.apache.camel.support.jsse.TrustManagersParameters;

/** Contexts of Apache Camel's parameters. */
final class CamelContexts {

    private CamelContexts() {}

    static SSLContext of(Path keys, Path trust) throws GeneralSecurityException, IOException {
        KeyManagersParameters keyManagers = new KeyManagersParameters();
        keyManagers.setKeyStore(store(keys));
        keyManagers.setKeyPassword(Pki.PASSWORD);
        TrustManagersParameters trustManagers = new TrustManagersParameters();
        trustManagers.setKeyStore(store(trust));
        SSLContextParameters parameters = new SSLContextParameters();
        parameters.setKeyManagers(keyManagers);
        parameters.setTrustManagers(trustManagers);
        return parameters.createSSLContext(new SimpleCamelContext());
    }

    private static KeyStoreParameters store(Path file) {
        KeyStoreParameters store = new KeyStoreParameters();
        store.setResource("file:" + file);
        store.setPassword(Pki.PASSWORD);
        return store;
    }
}
