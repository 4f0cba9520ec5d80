package dev.jsse.internal.material;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.security.GeneralSecurityException;
import java.security.Key;
import java.security.KeyStore;
import java.security.KeyStoreException;
import java.security.KeyStoreSpi;
import java.security.Provider;
import java.security.cert.Certificate;
import java.security.cert.X509Certificate;
import java.util.Collection;
import java.util.Collections;
import java.util.Date;
import java.util.Enumeration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A read-only {@link KeyStore} over material that is already open, for code that takes nothing else. Unlike the JDK's
 * types it encrypts nothing, so it costs no key derivation and can hold a hardware key. Any password opens it.
 */
public final class MemoryKeyStore extends KeyStoreSpi {

    private static final Provider PROVIDER = new Provider("dev.jsse", "1", "Material held in memory") {};

    private final Map<String, Identity> keys = new LinkedHashMap<>();
    private final Map<String, X509Certificate> trusted = new LinkedHashMap<>();

    private MemoryKeyStore() {}

    /** The aliases must differ. */
    public static KeyStore ofKeys(Collection<Identity> identities) {
        MemoryKeyStore spi = new MemoryKeyStore();
        identities.forEach(identity -> spi.keys.put(identity.alias(), identity));
        return spi.open();
    }

    public static KeyStore ofTrusted(Collection<X509Certificate> certificates) {
        MemoryKeyStore spi = new MemoryKeyStore();
        certificates.forEach(certificate -> spi.trusted.put("trusted-" + spi.trusted.size(), certificate));
        return spi.open();
    }

    private KeyStore open() {
        KeyStore store = new KeyStore(this, PROVIDER, "Memory") {};
        try {
            store.load(null, null);
        } catch (IOException | GeneralSecurityException e) {
            throw new IllegalStateException("Loading nothing can't fail", e);
        }
        return store;
    }

    @Override
    public @Nullable Key engineGetKey(String alias, char @Nullable [] password) {
        Identity identity = keys.get(alias);
        return identity == null ? null : identity.key();
    }

    @Override
    public Certificate @Nullable [] engineGetCertificateChain(String alias) {
        Identity identity = keys.get(alias);
        return identity == null ? null : identity.chain().toArray(new X509Certificate[0]);
    }

    @Override
    public @Nullable X509Certificate engineGetCertificate(String alias) {
        Identity identity = keys.get(alias);
        return identity == null ? trusted.get(alias) : identity.leaf();
    }

    @Override
    public @Nullable Date engineGetCreationDate(String alias) {
        X509Certificate certificate = engineGetCertificate(alias);
        return certificate == null ? null : certificate.getNotBefore();
    }

    @Override
    public Enumeration<String> engineAliases() {
        return Collections.enumeration(aliases().toList());
    }

    @Override
    public boolean engineContainsAlias(String alias) {
        return engineIsKeyEntry(alias) || engineIsCertificateEntry(alias);
    }

    @Override
    public int engineSize() {
        return keys.size() + trusted.size();
    }

    @Override
    public boolean engineIsKeyEntry(String alias) {
        return keys.containsKey(alias);
    }

    @Override
    public boolean engineIsCertificateEntry(String alias) {
        return trusted.containsKey(alias);
    }

    @Override
    public @Nullable String engineGetCertificateAlias(Certificate certificate) {
        return aliases()
                .filter(alias -> certificate.equals(engineGetCertificate(alias)))
                .findFirst()
                .orElse(null);
    }

    @Override
    public void engineLoad(@Nullable InputStream stream, char @Nullable [] password) throws IOException {
        if (stream != null) {
            throw new IOException(readOnly());
        }
    }

    @Override
    public void engineStore(OutputStream stream, char[] password) throws IOException {
        throw new IOException(readOnly());
    }

    @Override
    public void engineSetKeyEntry(String alias, Key key, char[] password, Certificate[] chain)
            throws KeyStoreException {
        throw readOnly();
    }

    @Override
    public void engineSetKeyEntry(String alias, byte[] key, Certificate[] chain) throws KeyStoreException {
        throw readOnly();
    }

    @Override
    public void engineSetCertificateEntry(String alias, Certificate certificate) throws KeyStoreException {
        throw readOnly();
    }

    @Override
    public void engineDeleteEntry(String alias) throws KeyStoreException {
        throw readOnly();
    }

    private Stream<String> aliases() {
        return Stream.concat(keys.keySet().stream(), trusted.keySet().stream());
    }

    private static KeyStoreException readOnly() {
        return new KeyStoreException("This store is a read-only view of loaded material");
    }
}
