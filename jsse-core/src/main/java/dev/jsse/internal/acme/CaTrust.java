package dev.jsse.internal.acme;

import dev.jsse.internal.JvmTrustStore;
import dev.jsse.internal.Warnings;
import dev.jsse.internal.material.Inputs;
import dev.jsse.internal.material.MemoryKeyStore;
import dev.jsse.internal.material.Stores;
import dev.jsse.internal.settings.AcmeSettings;
import dev.jsse.internal.settings.ResourceSettings;
import dev.jsse.internal.settings.StoreSettings;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;

/** Whom to trust for the CA's own HTTPS. The context's trust is for its peers, and has no part in it. */
final class CaTrust {

    private CaTrust() {}

    /** Reads the resource afresh. Null stands for the JVM's CAs. */
    static @Nullable KeyStore anchors(AcmeSettings settings, Warnings warnings) {
        ResourceSettings trust = settings.trust();
        if (trust == null) {
            JvmTrustStore.require(settings.setting());
            return null;
        }
        return MemoryKeyStore.ofTrusted(Stores.anchors(
                new StoreSettings(trust.setting(), trust, null, null, null, null), new Inputs(), warnings));
    }

    /** Not the JVM's default context, which the application may have replaced. */
    static SSLContext context(AcmeSettings settings) throws GeneralSecurityException {
        TrustManagerFactory factory = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        factory.init(anchors(settings, warning -> {}));
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(new KeyManager[0], factory.getTrustManagers(), null);
        return context;
    }
}
