package dev.jsse.internal.material.format;

import dev.jsse.internal.FipsJars;
import dev.jsse.internal.Jca;
import dev.jsse.internal.material.resource.ResourceOrigin;
import dev.jsse.internal.settings.StoreSettings;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.KeyStoreException;
import java.security.PrivateKey;
import java.security.cert.Certificate;
import java.security.cert.X509Certificate;
import java.util.Collections;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a store through the JCA. */
public final class ProviderStores {

    private static final Set<String> STANDARD = Set.of("JKS", "JCEKS", "PKCS12");

    private ProviderStores() {}

    /** Whether the type is one that content can't tell, so that only its provider can read it. */
    public static boolean isProviderSpecific(@Nullable String type) {
        return type != null && !STANDARD.contains(type.toUpperCase(Locale.ROOT));
    }

    /** A store that is not loaded yet. */
    public static KeyStore instance(StoreSettings settings, String type) {
        return Jca.get(settings.setting(), "type", "KeyStore", type, settings.provider(), KeyStore::getInstance);
    }

    /** A store that is loaded from nothing, such as a token. Its password gets one try only. */
    public static Contents withoutResource(StoreSettings settings) {
        KeyStore store = instance(settings, Objects.requireNonNullElse(settings.type(), "PKCS12"));
        ResourceOrigin origin = new ResourceOrigin(
                settings.setting(),
                "The " + store.getType() + " store of " + store.getProvider().getName());
        Contents contents = new Contents(origin);
        try {
            store.load(null, chars(settings.password()));
            list(store, origin, contents);
            return contents;
        } catch (IOException | GeneralSecurityException | RuntimeException e) {
            if (isWrongPassword(e) || FormatErrors.mentions(e, "login")) {
                throw settings.setting()
                        .child("password")
                        .error(
                                "The password (PIN) is missing, or does not open " + origin.inSentence() + ".",
                                "Correct it before you try again, because a PKCS#11 token locks"
                                        + " itself after a few tries.",
                                e);
            }
            throw settings.setting()
                    .error(origin.name() + " can't be opened.", "Check the provider's configuration.", e);
        }
    }

    /** A store that the application has loaded. */
    public static Contents ready(KeyStore store, StoreSettings settings) {
        ResourceOrigin origin = new ResourceOrigin(settings.setting(), "The given " + store.getType() + " store");
        if (settings.resource() != null || settings.privateKey() != null) {
            throw origin.error("is set beside a resource, and one of them would be ignored.", "Keep one of them.");
        }
        Contents contents = new Contents(origin);
        try {
            list(store, origin, contents);
            return contents;
        } catch (KeyStoreException e) {
            throw origin.error("is not loaded.", "Call its load method first.");
        }
    }

    /** Loads a store; false if the password is wrong. */
    static boolean load(KeyStore store, byte[] bytes, @Nullable String password, ResourceOrigin origin) {
        try {
            store.load(new ByteArrayInputStream(bytes), chars(password));
            return true;
        } catch (IOException | GeneralSecurityException | RuntimeException e) {
            refuseCost(e, origin);
            refuseMissingAlgorithm(e, origin);
            if (isWrongPassword(e)) {
                return false;
            }
            throw isProviderSpecific(store.getType())
                    ? origin.error(
                            "is not a store of type " + store.getType() + ", or is damaged.",
                            "Correct the type, or remove it.")
                    : FormatErrors.unreadable(bytes, origin);
        }
    }

    /** Adds the entries in the order of their aliases, since a provider's own order is arbitrary. */
    static void list(KeyStore store, ResourceOrigin origin, Contents contents) throws KeyStoreException {
        contents.setStore(store);
        for (String alias : new TreeSet<>(Collections.list(store.aliases()))) {
            if (store.entryInstanceOf(alias, KeyStore.PrivateKeyEntry.class)) {
                Certificate[] chain = Objects.requireNonNullElse(store.getCertificateChain(alias), new Certificate[0]);
                contents.keys()
                        .add(new KeyEntry(
                                origin,
                                alias,
                                Stream.of(chain)
                                        .map(X509Certificate.class::cast)
                                        .toList(),
                                password -> key(store, alias, password, origin),
                                isProviderSpecific(store.getType())));
            } else if (store.getCertificate(alias) instanceof X509Certificate certificate) {
                contents.certificates().add(certificate);
            } else {
                contents.others().add("a secret key");
            }
        }
    }

    private static @Nullable PrivateKey key(
            KeyStore store, String alias, @Nullable String password, ResourceOrigin origin) {
        try {
            return (PrivateKey)
                    store.getKey(alias, Objects.requireNonNullElse(password, "").toCharArray());
        } catch (GeneralSecurityException | RuntimeException e) {
            refuseCost(e, origin);
            return null;
        }
    }

    private static void refuseCost(Exception failure, ResourceOrigin origin) {
        if (FormatErrors.mentions(failure, "iteration count too large")) {
            throw origin.error(
                    "has a key-derivation cost that is too high: it asks for more iterations than Java allows.",
                    "Encrypt it again at a lower cost.");
        }
    }

    /** The JDK words this as a wrong password or a failed integrity check, and may only quote the true cause. */
    private static void refuseMissingAlgorithm(Exception failure, ResourceOrigin origin) {
        if (FormatErrors.mentions(failure, "nosuchalgorithmexception")) {
            throw origin.error(
                    "is protected with an algorithm that none of the JVM's providers offers.",
                    "Convert it to PEM"
                            + (FipsJars.arePresent() ? " or to a BCFKS store." : ", or install such a provider."));
        }
    }

    private static boolean isWrongPassword(Exception failure) {
        return Stream.of("unrecoverablekey", "password", "integrity check", "mac calculation")
                .anyMatch(words -> FormatErrors.mentions(failure, words));
    }

    private static char @Nullable [] chars(@Nullable String password) {
        return password == null ? null : password.toCharArray();
    }
}
