package dev.jsse.internal.material;

import dev.jsse.TlsConfigurationException;
import dev.jsse.internal.Certificates;
import dev.jsse.internal.Setting;
import dev.jsse.internal.Text;
import dev.jsse.internal.Warnings;
import dev.jsse.internal.material.format.Contents;
import dev.jsse.internal.material.format.KeyEntry;
import dev.jsse.internal.material.format.Password;
import dev.jsse.internal.material.format.ReloadCache;
import dev.jsse.internal.material.resource.ResourceOrigin;
import java.security.GeneralSecurityException;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Decrypts the private keys of one store, and builds each one's certificate chain. */
final class IdentityLoader {

    /** How many other keys a wrong password is tried on, only to explain the failure. Each costs a key derivation. */
    private static final int MAX_PASSWORD_TRIES = 16;

    private final StoreSource source;
    private final ReloadCache cache;
    private final Map<String, KeyEntry> entries = new LinkedHashMap<>();
    private @Nullable CertificatePool sharedPool;
    private boolean opensAll;

    IdentityLoader(StoreSource source, ReloadCache cache) {
        this.source = source;
        this.cache = cache;
        Setting setting = source.settings().setting();
        if (source.keys().keys().isEmpty()) {
            String fix = "Name the key's file in " + setting.child("privateKey") + ", or use a store that has the key.";
            if (source.isSplit()) {
                fix = source.main().keys().isEmpty()
                        ? "Name the key that the certificate was requested with."
                        : "The key is in " + setting.child("resource") + ", so the two may be swapped.";
            }
            throw UnwantedContent.lacking(source.keys(), Contents.Kind.KEY, fix + source.providerHint());
        }
        Map<String, Integer> counts = new HashMap<>();
        for (KeyEntry entry : source.keys().keys()) {
            String name = Objects.requireNonNullElse(entry.alias(), "key");
            String alias = name;
            while (entries.containsKey(alias)) {
                alias = name + "-" + (counts.merge(name, 1, Integer::sum) + 1);
            }
            entries.put(alias, entry);
        }
    }

    ResourceOrigin origin() {
        return source.keys().origin();
    }

    Set<String> aliases() {
        return entries.keySet();
    }

    List<Identity> openAll(Warnings warnings) {
        return open(aliases(), warnings);
    }

    List<Identity> open(Set<String> aliases, Warnings warnings) {
        opensAll = aliases.size() == entries.size();
        List<Identity> identities = new ArrayList<>();
        Set<X509Certificate> sent = new LinkedHashSet<>();
        Set<X509Certificate> offered = new LinkedHashSet<>();
        for (String alias : aliases) {
            KeyEntry entry = Objects.requireNonNull(entries.get(alias));
            CertificatePool pool = pool(entry);
            Identity identity = identity(alias, entry, pool);
            // A key that is pasted twice is one key.
            if (entry.alias() != null || !sent.contains(identity.leaf())) {
                identities.add(identity);
            }
            sent.addAll(identity.chain());
            if (hasOwnChain(entry)) {
                offered.addAll(pool.all());
            }
        }
        // The other certificates of a file may belong to keys that are not opened.
        if (sharedPool != null && opensAll) {
            offered.addAll(sharedPool.all());
        }
        ResourceOrigin origin = source.main().origin();
        offered.removeAll(sent);
        identities.stream()
                .map(Identity::leaf)
                .filter(leaf -> leaf.getBasicConstraints() >= 0)
                .forEach(ca -> refuseIssuersKey(ca, offered));
        warnOfUnsent(source.main(), offered, warnings);
        if (source.isSplit()) {
            warnOfUnsent(source.keys(), offered, warnings);
            UnwantedContent.warn(source.main(), warnings, Contents.Kind.CERTIFICATE);
        }
        UnwantedContent.warn(source.keys(), warnings, Contents.Kind.KEY, Contents.Kind.CERTIFICATE);
        Expiry.warn(sent, origin, warnings);
        return identities;
    }

    private static void warnOfUnsent(Contents contents, Set<X509Certificate> unsent, Warnings warnings) {
        Set<X509Certificate> own = contents.allCertificates();
        own.retainAll(unsent);
        if (!own.isEmpty()) {
            contents.origin()
                    .warn(
                            warnings,
                            "has certificates that are not in a key's chain, and are not sent: "
                                    + UnwantedContent.subjects(own) + ".");
        }
    }

    /** The CA's key matches a certificate in the chain too, but not the one that was meant. */
    private void refuseIssuersKey(X509Certificate matched, Set<X509Certificate> unused) {
        for (X509Certificate other : unused) {
            if (other.getBasicConstraints() < 0
                    && other.getIssuerX500Principal().equals(matched.getSubjectX500Principal())
                    && !other.getPublicKey().equals(matched.getPublicKey())) {
                throw origin().error(
                                "has the key of the CA " + Certificates.subject(matched)
                                        + ", which does not match the certificate " + Certificates.subject(other) + ".",
                                "Use the key that the certificate was requested with.");
            }
        }
    }

    private boolean hasOwnChain(KeyEntry entry) {
        return !source.isSplit() && !entry.chain().isEmpty();
    }

    /** All keys that have no chain of their own draw on the same pool. */
    private CertificatePool pool(KeyEntry entry) {
        if (hasOwnChain(entry)) {
            Set<X509Certificate> chain = new LinkedHashSet<>(entry.chain());
            return new CertificatePool(chain, chain);
        }
        if (sharedPool == null) {
            // A certificate that came with the key must not stand in for the one that was named.
            Set<X509Certificate> leaves = source.main().allCertificates();
            if (leaves.isEmpty()) {
                throw UnwantedContent.lacking(
                        source.main(),
                        Contents.Kind.CERTIFICATE,
                        "Name the key's certificate and its issuers in "
                                + source.settings().setting().child("resource") + ".");
            }
            Set<X509Certificate> all = new LinkedHashSet<>(leaves);
            all.addAll(source.keys().allCertificates());
            sharedPool = new CertificatePool(leaves, all);
        }
        return sharedPool;
    }

    /** Among several certificates for the key, prefers one that is valid now, and then the last to expire. */
    private Identity identity(String alias, KeyEntry entry, CertificatePool pool) {
        // Only the entry of an unchanged file equals an earlier one, so a token's key is checked in each load.
        KeyPairCheck check = cache.get(entry, () -> new KeyPairCheck(decrypt(entry)));
        if (pool.hasSearchedTooLong()) {
            throw origin().error(
                            "has too many keys whose certificates can only be found by trying each one.",
                            "List the keys and their certificates in the same order, or use a PKCS#12 store.");
        }
        Instant now = Instant.now();
        X509Certificate leaf = pool.matching(check).stream()
                .max(Comparator.comparing((X509Certificate match) -> Certificates.isValidAt(match, now))
                        .thenComparing(match -> match.getBasicConstraints() < 0)
                        .thenComparing(match -> match.getNotAfter().toInstant()))
                .orElseThrow(() ->
                        check.canSign() ? mismatch(entry, check.key(), pool.leaves()) : cannotSign(entry, check.key()));
        try {
            return new Identity(source.settings().setting(), alias, check.keyFor(leaf), pool.chainOf(leaf));
        } catch (GeneralSecurityException e) {
            throw cannotSign(entry, check.key());
        }
    }

    private TlsConfigurationException mismatch(KeyEntry entry, PrivateKey key, List<X509Certificate> candidates) {
        return entry.origin()
                .setting()
                .error(
                        "The " + describe(entry, key.getAlgorithm() + " private key")
                                + " does not match any certificate in "
                                + source.main().origin().inSentence() + ": " + UnwantedContent.subjects(candidates)
                                + ".",
                        "Use the key that the certificate was requested with, or"
                                + " the certificate that was issued for this key.");
    }

    private static TlsConfigurationException cannotSign(KeyEntry entry, PrivateKey key) {
        String curve = KeyPairCheck.nonNistCurveName(key);
        if (curve != null) {
            return entry.origin()
                    .setting()
                    .error(
                            "The " + describe(entry, "EC private key") + " is on the curve " + curve
                                    + ", with which this JVM can't sign.",
                            "Use a key on P-256, P-384 or P-521, or install a provider that has the curve.");
        }
        return entry.origin()
                .setting()
                .error(
                        "The " + describe(entry, key.getAlgorithm() + " private key")
                                + " can't sign: it is damaged, or this JVM does not support its algorithm or curve.",
                        "Use an RSA, EC (P-256, P-384 or P-521) or EdDSA key that is allowed to sign.");
    }

    private PrivateKey decrypt(KeyEntry entry) {
        Password store = new Password(
                source.settings().setting().child("password"), source.settings().password());
        Password own = source.keyPassword();
        Password first = own != null && own.text() != null ? own : store;
        PrivateKey key = entry.encrypted().open(first.text());
        if (key != null) {
            return key;
        }
        String subject = "the " + describe(entry, "private key");
        if (entry.onToken()) {
            throw first.setting()
                    .error(
                            "The password does not open " + subject + ".",
                            "Correct it, and check that the key may be used.");
        }
        refuseSeveralPasswords(entry, first, subject);
        if (first.equals(own) && store.text() != null) {
            key = entry.encrypted().open(store.text());
            // A key file has one password, which either setting may give. In a store they mean different things.
            if (key != null && entry.alias() == null) {
                return key;
            }
            if (key != null) {
                throw first.setting()
                        .error(
                                "The key password does not open " + subject + ", but the store's password does.",
                                "Remove this setting.");
            }
        } else if (own != null && own.text() == null && entry.alias() != null && store.text() != null) {
            if (entry.encrypted().open("") != null) {
                throw store.setting()
                        .error(
                                "The password does not open " + subject + ". It has no password.",
                                "Remove this setting or, if the store needs it, set " + own.setting()
                                        + " to an empty value.");
            }
            throw own.setting()
                    .error(
                            "The store's password does not open " + subject + ", which has a key password of its own.",
                            "Set " + own.setting() + ".");
        }
        throw first.refusal(entry.encrypted(), subject);
    }

    /** Reports keys with different passwords, since no single password could open them all. */
    private void refuseSeveralPasswords(KeyEntry locked, Password password, String subject) {
        if (!opensAll || locked.alias() == null) {
            return;
        }
        for (KeyEntry other :
                entries.values().stream().limit(MAX_PASSWORD_TRIES).toList()) {
            if (!other.equals(locked) && other.encrypted().open(password.text()) != null) {
                throw password.setting()
                        .error(
                                "The password does not open " + subject + ", but it opens '"
                                        + Text.printable(String.valueOf(other.alias()))
                                        + "': the keys have different passwords.",
                                "Name the one to use in " + password.setting().spell("certAlias")
                                        + " and give its password, or give all keys the same.");
            }
        }
    }

    private static String describe(KeyEntry entry, String noun) {
        String alias = entry.alias();
        return noun + (alias == null ? "" : " '" + Text.printable(alias) + "'") + " in "
                + entry.origin().inSentence();
    }
}
