package dev.jsse.internal.material;

import dev.jsse.internal.Jca;
import dev.jsse.internal.Warnings;
import dev.jsse.internal.settings.KeySettings;
import dev.jsse.internal.settings.ResourceSettings;
import dev.jsse.internal.settings.StoreSettings;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.security.Key;
import java.security.KeyFactory;
import java.security.KeyStore;
import java.security.KeyStoreException;
import java.security.PrivateKey;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.security.cert.X509CRL;
import java.security.cert.X509Certificate;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads keys and certificates. */
public final class Stores {

    private Stores() {}

    /** The store as a user of {@code createKeyStore()} expects it. */
    public static KeyStore keyStore(StoreSettings settings, Inputs inputs, Warnings warnings) {
        ResourceSettings resource = settings.resource();
        KeyStore store = Jca.get(
                settings.setting(),
                "type",
                "KeyStore",
                Objects.requireNonNullElse(settings.type(), "PKCS12"),
                settings.provider(),
                KeyStore::getInstance);
        char[] password = chars(settings.password());
        try {
            byte[] bytes = resource == null ? null : inputs.read(resource);
            if (bytes == null || bytes.length == 0 || bytes[0] != '-') {
                store.load(bytes == null ? null : new ByteArrayInputStream(bytes), password);
                return store;
            }
            store.load(null, null);
            Certificate[] chain = CertificateFactory.getInstance("X.509")
                    .generateCertificates(new ByteArrayInputStream(bytes))
                    .toArray(new Certificate[0]);
            ResourceSettings key = settings.privateKey();
            if (key == null) {
                for (int i = 0; i < chain.length; i++) {
                    store.setCertificateEntry("certificate-" + i, chain[i]);
                }
            } else {
                byte[] der = Base64.getMimeDecoder()
                        .decode(new String(inputs.read(key), StandardCharsets.US_ASCII)
                                .replaceAll("-----[A-Z ]+-----", ""));
                store.setKeyEntry(
                        "key",
                        KeyFactory.getInstance(chain[0].getPublicKey().getAlgorithm())
                                .generatePrivate(new PKCS8EncodedKeySpec(der)),
                        password,
                        chain);
            }
            return store;
        } catch (IOException | GeneralSecurityException e) {
            throw settings.setting().error("The store can't be read.", "Check the file and its password.", e);
        }
    }

    /** The keys of all stores in their order, or only the one that the alias names. Never empty. */
    public static List<Identity> identities(KeySettings settings, Inputs inputs, Warnings warnings) {
        List<Identity> identities = new ArrayList<>();
        List<String> aliases = new ArrayList<>();
        KeySettings.Alias wanted = settings.alias();
        for (StoreSettings source : settings.stores()) {
            KeyStore store = keyStore(source, inputs, warnings);
            try {
                for (String alias : Collections.list(store.aliases())) {
                    if (store.isKeyEntry(alias)
                            && aliases.add(alias)
                            && (wanted == null || wanted.name().equalsIgnoreCase(alias))) {
                        Key key = store.getKey(
                                alias,
                                chars(settings.keyPassword() != null ? settings.keyPassword() : source.password()));
                        identities.add(new Identity(
                                source.setting(),
                                alias,
                                (PrivateKey) key,
                                Stream.of(store.getCertificateChain(alias))
                                        .map(X509Certificate.class::cast)
                                        .toList()));
                    }
                }
            } catch (GeneralSecurityException e) {
                throw settings.setting()
                        .child("keyPassword")
                        .error("The key can't be opened.", "Check the key password.", e);
            }
        }
        if (identities.isEmpty()) {
            throw wanted == null
                    ? settings.setting().error("There is no private key.", "Name a store that has one.")
                    : wanted.setting()
                            .error("No key has the alias '" + wanted.name() + "'.", "Use one of " + aliases + ".");
        }
        return identities;
    }

    /** The certificates to trust. Never empty. */
    public static List<X509Certificate> anchors(StoreSettings settings, Inputs inputs, Warnings warnings) {
        KeyStore store = keyStore(settings, inputs, warnings);
        List<X509Certificate> anchors = new ArrayList<>();
        try {
            for (String alias : Collections.list(store.aliases())) {
                if (store.getCertificate(alias) instanceof X509Certificate certificate) {
                    anchors.add(certificate);
                }
            }
        } catch (KeyStoreException e) {
            throw settings.setting().error("The store can't be listed.", "Check its provider.", e);
        }
        if (anchors.isEmpty()) {
            throw settings.setting().error("There is no certificate to trust.", "Name a store that has one.");
        }
        return anchors;
    }

    /** The revocation lists in a resource. Never empty. */
    public static List<X509CRL> crls(ResourceSettings resource, Inputs inputs, Warnings warnings) {
        try {
            List<X509CRL> crls =
                    CertificateFactory.getInstance("X.509")
                            .generateCRLs(new ByteArrayInputStream(inputs.read(resource)))
                            .stream()
                            .map(X509CRL.class::cast)
                            .toList();
            if (crls.isEmpty()) {
                throw resource.setting().error("There is no revocation list.", "Name a CRL file.");
            }
            return crls;
        } catch (GeneralSecurityException e) {
            throw resource.setting().error("The revocation list can't be read.", "Name a CRL file.", e);
        }
    }

    private static char[] chars(@Nullable String password) {
        return password == null ? new char[0] : password.toCharArray();
    }
}
