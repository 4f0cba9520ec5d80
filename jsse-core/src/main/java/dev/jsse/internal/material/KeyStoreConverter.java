package dev.jsse.internal.material;

import dev.jsse.internal.Warnings;
import dev.jsse.internal.material.format.Contents;
import dev.jsse.internal.material.format.ProviderStores;
import dev.jsse.internal.material.format.ReloadCache;
import dev.jsse.internal.settings.StoreSettings;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.KeyStoreException;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Objects;

/** Puts material that did not come from a provider's store into a new one. */
final class KeyStoreConverter {

    private KeyStoreConverter() {}

    static KeyStore of(StoreSource source, Warnings warnings) {
        StoreSettings settings = source.settings();
        Contents contents = source.main();
        boolean hasKeys = source.isSplit() || !contents.keys().isEmpty();
        if (!hasKeys
                && contents.certificates().isEmpty()
                && !contents.describeWithout().isEmpty()) {
            throw UnwantedContent.lacking(contents, Contents.Kind.CERTIFICATE, "Name a file of keys or certificates.");
        }
        List<Identity> identities =
                hasKeys ? new IdentityLoader(source, new ReloadCache()).openAll(warnings) : List.of();
        String password = Objects.requireNonNullElse(settings.password(), "");
        // Java 17 protects a PKCS#12 key only with a password in printable ASCII.
        String usual = hasKeys && !password.matches("[ -~]*") ? "JKS" : "PKCS12";
        KeyStore store = ProviderStores.instance(settings, Objects.requireNonNullElse(settings.type(), usual));
        try {
            store.load(null, null);
            for (Identity identity : identities) {
                store.setKeyEntry(
                        identity.alias(),
                        identity.key(),
                        password.toCharArray(),
                        identity.chain().toArray(new X509Certificate[0]));
            }
            if (!hasKeys) {
                UnwantedContent.warn(contents, warnings, Contents.Kind.CERTIFICATE);
            }
            // Beside a key from PEM, certificates are its chain. Only a store can hold trusted ones as well.
            if (!hasKeys
                    || (!source.isSplit()
                            && contents.keys().stream()
                                    .noneMatch(key -> key.chain().isEmpty()))) {
                addTrusted(store, contents, warnings);
            }
            return store;
        } catch (IOException | GeneralSecurityException e) {
            throw settings.setting()
                    .child("type")
                    .error(
                            "A store of type " + store.getType() + " can't hold this material under this password.",
                            "Use another type.",
                            e);
        }
    }

    private static void addTrusted(KeyStore store, Contents contents, Warnings warnings) throws KeyStoreException {
        int number = 0;
        for (X509Certificate certificate : TrustAnchors.withoutRejected(contents, warnings)) {
            String alias = contents.aliases().get(certificate);
            while (alias == null || store.containsAlias(alias)) {
                alias = "certificate-" + ++number;
            }
            store.setCertificateEntry(alias, certificate);
        }
    }
}
