package dev.jsse.internal.trust.crl;

import dev.jsse.internal.Der;
import dev.jsse.internal.Setting;
import dev.jsse.internal.Text;
import dev.jsse.internal.material.format.CompactCrl;
import dev.jsse.internal.trust.path.Pkix;
import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.PublicKey;
import java.security.Security;
import java.security.cert.X509CRL;
import java.security.cert.X509CRLEntry;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import javax.security.auth.x500.X500Principal;
import org.jspecify.annotations.Nullable;

/** One CRL, read once, so that a handshake pays for a look-up however long it is. */
public final class Crl {

    private static final String NUMBER = "2.5.29.20";
    private static final String DELTA = "2.5.29.27";
    private static final String AUTHORITY_KEY = "2.5.29.35";
    private static final Set<String> KNOWN = Set.of(NUMBER, DELTA, AUTHORITY_KEY, CrlScope.EXTENSION);

    /** The reason, the hold instruction, the invalidity date and the certificate issuer. */
    private static final Set<String> KNOWN_ON_ENTRIES = Set.of("2.5.29.21", "2.5.29.23", "2.5.29.24", "2.5.29.29");

    /** How far a CA's clock may be ahead of ours, as in the JDK. */
    private static final Duration SKEW = Duration.ofMinutes(15);

    private static final int MAX_KEYS = 1024;

    private final CompactCrl crl;
    private final Setting setting;
    private final boolean required;
    private final X500Principal issuer;
    private final Instant issued;
    private final @Nullable Instant due;

    private final Map<PublicKey, Boolean> signatures = new ConcurrentHashMap<>();
    private final CrlScope scope;
    private final @Nullable BigInteger number;
    private final @Nullable BigInteger base;
    private final @Nullable String keyId;
    private final @Nullable String flaw;

    /** Throws an {@link IllegalArgumentException} if an extension can't be read. */
    public Crl(CompactCrl crl, Setting setting, boolean required) {
        this.crl = crl;
        this.setting = setting;
        this.required = required;
        this.issuer = crl.getIssuerX500Principal();
        this.issued = crl.getThisUpdate().toInstant();
        this.due = crl.getNextUpdate() == null ? null : crl.getNextUpdate().toInstant();

        this.scope = CrlScope.of(crl);
        this.number = integer(crl, NUMBER);
        this.base = integer(crl, DELTA);
        this.keyId = Pkix.authorityKeyId(crl);
        this.flaw = flaw(crl);
    }

    public X509CRL crl() {
        return crl;
    }

    /** Where it was found. */
    public Setting setting() {
        return setting;
    }

    /** Whether {@code crls} names it. One that merely lies in a trust store refuses only those that it lists. */
    public boolean isRequired() {
        return required;
    }

    public X500Principal issuer() {
        return issuer;
    }

    Instant issued() {
        return issued;
    }

    CrlScope scope() {
        return scope;
    }

    /** What it says of the key that signed it. */
    @Nullable
    String keyId() {
        return keyId;
    }

    /** Why it can't clear a certificate, whoever signed it. */
    @Nullable
    String flaw() {
        return flaw;
    }

    boolean isDelta() {
        return base != null;
    }

    boolean isBaseOf(Crl delta) {
        return !isDelta()
                && flaw == null
                && isInSeriesWith(delta)
                && number != null
                && delta.base != null
                && number.compareTo(delta.base) >= 0;
    }

    boolean isInSeriesWith(Crl other) {
        return issuer.equals(other.issuer) && scope.equals(other.scope);
    }

    /** Whether this does all the other's work: for the same CA, key and certificates, and no older. */
    boolean replaces(Crl old) {
        List<PublicKey> keys = old.knownSigners();
        return issuer.equals(old.issuer)
                && scope.includes(old.scope)
                && !issued.isBefore(old.issued)
                && (old.isDelta() || !isDelta())
                && (required || !old.required)
                && (keys.isEmpty()
                        ? Objects.equals(keyId, old.keyId)
                        : keys.stream().anyMatch(this::isSignedBy));
    }

    boolean isLaterThan(Crl other) {
        return number != null && other.number != null && number.compareTo(other.number) > 0;
    }

    /** A CRL that never runs out could be any age. */
    boolean isCurrent(Instant now) {
        return due != null && !now.isAfter(due) && !isEarly(now);
    }

    boolean isEarly(Instant now) {
        return issued.isAfter(now.plus(SKEW));
    }

    /** Why it is not current. */
    String dates(Instant now) {
        if (isEarly(now)) {
            return "is not valid yet: it is dated " + issued;
        }
        return due == null ? "has no date for its next update" : "has been stale since " + due;
    }

    @Nullable
    X509CRLEntry entryFor(X509Certificate certificate) {
        return crl.getRevokedCertificate(certificate);
    }

    /** The answer is kept either way, since each try hashes the whole CRL. */
    boolean isSignedBy(PublicKey key) {
        Boolean known = signatures.get(key);
        if (known != null) {
            return known;
        }
        boolean signed = verifies(key);
        if (signed || signatures.size() < MAX_KEYS) {
            signatures.put(key, signed);
        }
        return signed;
    }

    /** The keys that have verified it so far, those of CAs that peers sent among them. */
    List<PublicKey> knownSigners() {
        return signatures.entrySet().stream()
                .filter(Map.Entry::getValue)
                .map(Map.Entry::getKey)
                .toList();
    }

    /** A phrase such as "CRL of 'CN=Our CA'". */
    @Override
    public String toString() {
        return (isDelta() ? "delta CRL of '" : "CRL of '") + Text.printable(issuer) + "'";
    }

    private boolean verifies(PublicKey key) {
        try {
            crl.verify(key);
            return true;
        } catch (GeneralSecurityException e) {
            return false;
        }
    }

    private static @Nullable BigInteger integer(X509CRL crl, String oid) {
        Der value = Der.extension(crl, oid);
        return value == null ? null : value.integer();
    }

    private static @Nullable String flaw(CompactCrl crl) {
        for (String oid : Objects.requireNonNullElse(crl.getCriticalExtensionOIDs(), Set.<String>of())) {
            if (!KNOWN.contains(oid)) {
                return "has the unknown critical extension " + Text.printable(oid);
            }
        }
        for (String oid : crl.criticalEntryExtensions()) {
            if (!KNOWN_ON_ENTRIES.contains(oid)) {
                return "has the unknown critical extension " + Text.printable(oid) + " on an entry";
            }
        }
        return isDisabled(crl.getSigAlgName())
                ? "is signed with " + Text.printable(crl.getSigAlgName())
                        + ", which the JVM's jdk.certpath.disabledAlgorithms rules out"
                : null;
    }

    /** The JDK has no call that applies this property to a CRL. Entries with conditions are about certificates. */
    private static boolean isDisabled(String algorithm) {
        String name = plain(algorithm);
        List<String> parts = List.of(name.split("WITH|AND", -1));
        return Stream.of(Objects.requireNonNullElse(Security.getProperty("jdk.certpath.disabledAlgorithms"), "")
                        .split(",", -1))
                .map(Crl::plain)
                .anyMatch(entry -> entry.equals(name) || parts.contains(entry));
    }

    private static String plain(String algorithm) {
        return algorithm.strip().replace("-", "").toUpperCase(Locale.ROOT);
    }
}
