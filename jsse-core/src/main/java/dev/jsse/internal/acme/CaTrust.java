package dev.jsse.internal.acme;

import dev.jsse.OcspMode;
import dev.jsse.internal.Warnings;
import dev.jsse.internal.material.ResourceSnapshot;
import dev.jsse.internal.settings.AcmeSettings;
import dev.jsse.internal.settings.ResourceSettings;
import dev.jsse.internal.settings.StoreSettings;
import dev.jsse.internal.settings.TrustSettings;
import dev.jsse.internal.trust.ChainValidator;
import java.security.GeneralSecurityException;
import java.util.List;
import java.util.Set;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManager;

/** The trust anchors for the CA's own HTTPS. The context's trust is for its peers, and has no part in it. */
final class CaTrust {

    private CaTrust() {}

    /** Reads the resource afresh, with any CRL in it. Without a resource, the JVM's CAs are trusted. */
    static ChainValidator load(AcmeSettings settings, Warnings warnings) {
        ResourceSettings resource = settings.trust();
        List<StoreSettings> stores = resource == null
                ? List.of()
                : List.of(new StoreSettings(resource.setting(), resource, null, null, null, null));
        TrustSettings trust = new TrustSettings(
                resource == null ? settings.setting() : resource.setting(),
                stores,
                stores.isEmpty(),
                null,
                null,
                null,
                List.of(),
                OcspMode.OFF,
                Set.of(),
                false);
        trust.requireJvmStore();
        return ChainValidator.load(trust, new ResourceSnapshot(), warnings);
    }

    /** Not the JVM's default context, which the application may have replaced. */
    static SSLContext context(AcmeSettings settings) throws GeneralSecurityException {
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(new KeyManager[0], new TrustManager[] {load(settings, warning -> {})}, null);
        return context;
    }
}
