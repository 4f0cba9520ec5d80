package dev.jsse.spring.boot.internal.binding;

import dev.jsse.CertificateMaterial;
import dev.jsse.CertificateSource;
import dev.jsse.TlsConfigurationException;
import dev.jsse.internal.Setting;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicReference;
import org.springframework.boot.ssl.SslBundle;
import org.springframework.boot.ssl.SslBundles;

/**
 * The key store or the trust store of one of Boot's SSL bundles, followed through its updates. The two are separate
 * sources, so that a broken key never holds back a change of trust.
 */
record BundleSource(SslBundles bundles, String bundle, boolean keys, Setting setting) implements CertificateSource {

    @Override
    public AutoCloseable subscribe(Subscriber subscriber) throws GeneralSecurityException {
        // Boot can't remove a handler, so a closed one only lets go of its subscriber.
        AtomicReference<Subscriber> open = new AtomicReference<>(subscriber);
        synchronized (open) {
            bundles.addBundleUpdateHandler(bundle, updated -> {
                synchronized (open) {
                    Subscriber current = open.get();
                    if (current != null) {
                        send(updated, current);
                    }
                }
            });
            subscriber.update(read(bundles.getBundle(bundle)));
        }
        return () -> open.set(null);
    }

    @Override
    public String name() {
        return "bundle " + bundle;
    }

    private void send(SslBundle updated, Subscriber subscriber) {
        try {
            subscriber.update(read(updated));
        } catch (GeneralSecurityException | RuntimeException e) {
            subscriber.failed(e);
        }
    }

    private CertificateMaterial read(SslBundle from) throws GeneralSecurityException {
        KeyStore store =
                keys ? from.getStores().getKeyStore() : from.getStores().getTrustStore();
        if (store == null) {
            throw lacks(keys ? "key store" : "trust store");
        }
        return keys ? readKeys(from, store) : readTrust(store);
    }

    private CertificateMaterial readKeys(SslBundle from, KeyStore store) throws GeneralSecurityException {
        String password = from.getKey().getPassword();
        password = password != null
                ? password
                : Objects.requireNonNullElse(from.getStores().getKeyStorePassword(), "");
        String alias = from.getKey().getAlias();
        if (alias == null || alias.isEmpty()) {
            return CertificateMaterial.empty().withKeys(store, password);
        }
        if (!store.entryInstanceOf(alias, KeyStore.PrivateKeyEntry.class)) {
            throw lacks("private key with its alias '" + alias + "'");
        }
        KeyStore.PrivateKeyEntry entry = (KeyStore.PrivateKeyEntry)
                store.getEntry(alias, new KeyStore.PasswordProtection(password.toCharArray()));
        return CertificateMaterial.empty()
                .withKey(alias, entry.getPrivateKey(), List.of((X509Certificate[]) entry.getCertificateChain()));
    }

    /** As in the JDK, a key entry vouches for its own certificate. */
    private static CertificateMaterial readTrust(KeyStore store) throws GeneralSecurityException {
        List<X509Certificate> trusted = new ArrayList<>();
        for (String alias : new TreeSet<>(Collections.list(store.aliases()))) {
            if (store.getCertificate(alias) instanceof X509Certificate certificate) {
                trusted.add(certificate);
            }
        }
        return CertificateMaterial.empty().withTrusted(trusted);
    }

    private TlsConfigurationException lacks(String what) {
        return setting.error(
                "The bundle '" + bundle + "' has no " + what + ".", "Give it one, or name another bundle.");
    }
}
