package dev.jsse.internal.material.format;

import dev.jsse.TlsConfigurationException;
import dev.jsse.internal.BouncyCastleJars;
import dev.jsse.internal.Certificates;
import dev.jsse.internal.FipsJars;
import dev.jsse.internal.material.resource.ResourceOrigin;
import dev.jsse.internal.settings.StoreSettings;
import java.nio.ByteBuffer;
import java.security.KeyStore;
import java.security.KeyStoreException;
import java.security.PrivateKey;
import java.security.Security;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Opens one store file: with its JCA provider, and with Bouncy Castle where the JDK falls short on PKCS#12. */
final class StoreFile {

    private static final String AUTHORITY_KEY_ID = "2.5.29.35";

    private final byte[] bytes;
    private final ResourceOrigin origin;
    private final StoreSettings settings;
    private final StorePurpose purpose;
    private final BinaryFormat format;

    /** The keys as Bouncy Castle reads them, once the JDK has failed to open one. */
    private @Nullable List<KeyEntry> fallbackKeys;

    StoreFile(byte[] bytes, ResourceOrigin origin, StoreSettings settings, StorePurpose purpose) {
        this.bytes = bytes;
        this.origin = origin;
        this.settings = settings;
        this.purpose = purpose;
        this.format = BinaryFormat.of(bytes);
    }

    Contents open(Password storePassword, @Nullable Password keyPassword) {
        if (ProviderStores.isProviderSpecific(settings.type())) {
            return openProviderSpecific(storePassword);
        }
        if (format == BinaryFormat.BCFKS && Security.getProviders("KeyStore.BCFKS") == null) {
            throw origin.error(
                    "is a BCFKS store, which only a provider from Bouncy Castle reads, and none is installed.",
                    "Install BCFIPS or BC in java.security or with Security.addProvider, or convert it to PKCS#12.");
        }
        try {
            return openStandard(storePassword, keyPassword);
        } catch (TlsConfigurationException e) {
            throw WrongFileTypes.filteredOnWindows(bytes, origin).orElse(e);
        }
    }

    /** The file may only point to a device, so no other password is tried. */
    private Contents openProviderSpecific(Password password) {
        Contents contents = withProvider(password.text());
        if (contents == null) {
            throw password.setting()
                    .error("The password is missing, or does not open " + origin.inSentence() + ".", "Correct it.");
        }
        return contents;
    }

    private Contents openStandard(Password storePassword, @Nullable Password keyPassword) {
        // Most tools give a PKCS#12 file one password, so either setting may carry it.
        Password password = format == BinaryFormat.PKCS12
                        && storePassword.text() == null
                        && keyPassword != null
                        && keyPassword.text() != null
                ? keyPassword
                : storePassword;
        if (format != BinaryFormat.PKCS12 || settings.provider() != null) {
            return password.open(this::withProvider, origin.inSentence());
        }
        String text = password.text();
        Contents jdkView;
        try {
            jdkView = withProvider(text);
        } catch (TlsConfigurationException e) {
            if (!FormatErrors.hasBouncyCastle()) {
                throw origin.setting().error(e.getProblem(), e.getFix() + withoutBouncyCastle());
            }
            jdkView = null;
        }
        if (jdkView != null && isComplete(jdkView, text)) {
            jdkView.keys().replaceAll(key -> withBouncyCastleFallback(key, text));
            if (purpose == StorePurpose.IDENTITY
                    && jdkView.keys().stream().anyMatch(StoreFile::mayMissAnIssuer)
                    && Pkcs12SizeCheck.mayHideCertificate(bytes, jdkView)) {
                addHiddenCertificates(jdkView, text);
            }
            return jdkView;
        }
        if (FormatErrors.hasBouncyCastle()) {
            return password.open(candidate -> Pkcs12Bags.read(bytes, candidate, origin), origin.inSentence());
        }
        if (jdkView == null) {
            TlsConfigurationException refusal = password.refusal(this::withProvider, origin.inSentence());
            throw password.setting().error(refusal.getProblem(), refusal.getFix() + withoutBouncyCastle());
        }
        if (jdkView.allCertificates().isEmpty() && purpose != StorePurpose.STORE) {
            throw FormatErrors.needsBouncyCastle(origin, "a PKCS#12 file in which the JDK sees no certificate");
        }
        return jdkView;
    }

    private static String withoutBouncyCastle() {
        return " It may also be a kind of PKCS#12 that needs Bouncy Castle"
                + (FipsJars.arePresent()
                        ? "'s ordinary jars. " + FipsJars.CLASH
                        : BouncyCastleJars.conflict()
                                .map(conflict -> ". " + conflict + " " + BouncyCastleJars.FIX)
                                .orElse(" (org.bouncycastle:bcpkix-jdk18on), which is missing."));
    }

    private @Nullable Contents withProvider(@Nullable String password) {
        KeyStore store = ProviderStores.instance(settings, type());
        // Given no password, the JDK would pass over the encrypted parts of a PKCS#12 file without a word.
        String given = password == null && format == BinaryFormat.PKCS12 ? "" : password;
        if (!ProviderStores.load(store, bytes, given, origin)) {
            return null;
        }
        Contents contents = new Contents(origin);
        try {
            ProviderStores.list(store, origin, contents);
        } catch (KeyStoreException | RuntimeException e) {
            throw FormatErrors.damaged(origin);
        }
        return contents;
    }

    /** Of the standard types, the content overrules the setting. */
    private String type() {
        String declared = settings.type();
        return declared != null
                        && (ProviderStores.isProviderSpecific(declared) || declared.equalsIgnoreCase(format.name()))
                ? declared
                : format.name();
    }

    /**
     * The JDK drops plain keys and certificates without its trust attribute, and picks issuers by name. A file with
     * that attribute was written for Java, and hides nothing.
     */
    private boolean isComplete(Contents jdkView, @Nullable String password) {
        return switch (purpose) {
            case TRUST -> !jdkView.certificates().isEmpty();
            case IDENTITY -> !jdkView.keys().isEmpty() && hasRightIssuers(jdkView.keys());
            case STORE ->
                !jdkView.describeWithout().isEmpty()
                        && hasRightIssuers(jdkView.keys())
                        && knowsCiphers(jdkView.keys(), password);
        };
    }

    /** Leaves that name the same authority key, and have the same issuers, need one check of signatures for all. */
    private static boolean hasRightIssuers(List<KeyEntry> keys) {
        Set<Object> checked = new HashSet<>();
        for (KeyEntry key : keys) {
            List<X509Certificate> chain = key.chain();
            if (chain.isEmpty()) {
                return false;
            }
            byte[] authority = chain.get(0).getExtensionValue(AUTHORITY_KEY_ID);
            boolean unchecked = authority == null
                    || checked.add(List.of(ByteBuffer.wrap(authority), chain.subList(1, chain.size())));
            if (unchecked
                    && chain.size() > 1
                    && !new ChainBuilder(chain).from(chain.get(0)).equals(chain)) {
                return false;
            }
        }
        return true;
    }

    /** False if Bouncy Castle opens a key that the JDK can't. Each try costs a key derivation. */
    private boolean knowsCiphers(List<KeyEntry> keys, @Nullable String password) {
        return keys.stream()
                .limit(keys.size() > 1 && Pkcs12KeyCiphers.areUniform(bytes, keys.size()) ? 1 : keys.size())
                .allMatch(key ->
                        key.encrypted().open(password) != null || withBouncyCastle(key, password, password) == null);
    }

    /** The JDK takes the first certificate with the issuer's name, and shows none that it has not taken. */
    private static boolean mayMissAnIssuer(KeyEntry key) {
        List<X509Certificate> chain = key.chain();
        Instant now = Instant.now();
        return (chain.size() == 1 && !ChainBuilder.isSelfIssued(chain.get(0)))
                || chain.stream().anyMatch(certificate -> !Certificates.isValidAt(certificate, now));
    }

    /** Lets each key choose from the certificates that the JDK hides, as it would in a PEM file. */
    private void addHiddenCertificates(Contents jdkView, @Nullable String password) {
        Contents all;
        try {
            all = FormatErrors.hasBouncyCastle() ? Pkcs12Bags.read(bytes, password, origin) : null;
        } catch (TlsConfigurationException e) {
            // The JDK has read the file, so its view is used.
            return;
        }
        if (all != null) {
            Set<X509Certificate> hidden = all.allCertificates();
            hidden.removeAll(jdkView.allCertificates());
            jdkView.keys()
                    .replaceAll(key -> new KeyEntry(
                            origin,
                            key.alias(),
                            Stream.concat(key.chain().stream(), hidden.stream()).toList(),
                            key.encrypted(),
                            false));
        }
    }

    /** A key may have a cipher of its own, which the JDK can't tell from a wrong password. */
    private KeyEntry withBouncyCastleFallback(KeyEntry key, @Nullable String storePassword) {
        EncryptedContent<PrivateKey> encrypted = password -> {
            PrivateKey opened = key.encrypted().open(password);
            return opened != null ? opened : withBouncyCastle(key, storePassword, password);
        };
        return new KeyEntry(origin, key.alias(), key.chain(), encrypted, false);
    }

    private @Nullable PrivateKey withBouncyCastle(
            KeyEntry key, @Nullable String storePassword, @Nullable String password) {
        if (fallbackKeys == null) {
            Contents all = FormatErrors.hasBouncyCastle() ? Pkcs12Bags.read(bytes, storePassword, origin) : null;
            fallbackKeys = all == null ? List.of() : all.keys();
        }
        for (KeyEntry same : fallbackKeys) {
            if (Objects.equals(same.alias(), key.alias())) {
                return same.encrypted().open(password);
            }
        }
        return null;
    }
}
