package dev.jsse.internal.material.format;

import dev.jsse.internal.Der;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.security.cert.CRLException;
import java.security.cert.X509CRL;
import java.security.cert.X509CRLEntry;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.LongStream;
import javax.security.auth.x500.X500Principal;
import org.jspecify.annotations.Nullable;

/** Finds a certificate among the entries of a CRL. One that is not listed costs a binary search. */
final class CrlEntries {

    /** An entry that names no issuer inherits the last one named, so this one, put after a block, tells which. */
    private static final BigInteger PROBE_SERIAL = BigInteger.ONE.shiftLeft(255).negate();

    private static final byte[] PROBE = Der.sequence(
                    Der.of(Der.INTEGER, PROBE_SERIAL.toByteArray()),
                    Der.of(CrlEncoding.UTC_TIME, "700101000000Z".getBytes(StandardCharsets.US_ASCII)))
            .encoded();

    private final CrlEncoding encoding;

    /** For each entry, the hash of its serial number above the number of its block. Sorted. */
    private final long[] index;

    /** The certificate issuer that is in effect where each block starts. */
    private final List<X500Principal> issuers = new ArrayList<>();

    private final SortedSet<String> criticalExtensions = new TreeSet<>();

    CrlEntries(CrlEncoding encoding, X500Principal crlIssuer) throws CRLException {
        this.encoding = encoding;
        LongStream.Builder keys = LongStream.builder();
        issuers.add(crlIssuer);
        for (int block = 0; block < encoding.blockCount(); block++) {
            X500Principal issuer = issuers.get(block);
            X500Principal next = issuer;
            for (X509CRLEntry entry : encoding.parseBlock(block, issuer, PROBE).getRevokedCertificates()) {
                keys.add(key(entry.getSerialNumber(), block));
                criticalExtensions.addAll(Objects.requireNonNullElse(entry.getCriticalExtensionOIDs(), Set.of()));
                if (entry.getSerialNumber().equals(PROBE_SERIAL)) {
                    next = Objects.requireNonNullElse(entry.getCertificateIssuer(), issuer);
                }
            }
            issuers.add(next);
        }
        this.index = keys.build().toArray();
        Arrays.sort(index);
    }

    Set<String> criticalExtensions() {
        return Collections.unmodifiableSet(criticalExtensions);
    }

    /** As in the JDK, the last of several entries counts. */
    @Nullable
    X509CRLEntry find(X509Certificate certificate) {
        BigInteger serial = certificate.getSerialNumber();
        // No block has this number, so the search ends just after the keys with this hash.
        int at = -Arrays.binarySearch(index, key(serial, Integer.MAX_VALUE)) - 1;
        while (--at >= 0 && index[at] >= key(serial, 0)) {
            X509CRLEntry entry = find(certificate, (int) index[at]);
            if (entry != null) {
                return entry;
            }
        }
        return null;
    }

    private @Nullable X509CRLEntry find(X509Certificate certificate, int block) {
        X509CRL crl;
        try {
            crl = encoding.parseBlock(block, issuers.get(block), new byte[0]);
        } catch (CRLException e) {
            throw new IllegalStateException("This block has been parsed before", e);
        }
        X509CRLEntry entry = crl.getRevokedCertificate(certificate);
        // Without the SUN provider, that call may pass over the entries for other CAs.
        return entry != null
                ? entry
                : crl.getRevokedCertificates().stream()
                        .filter(other -> other.getSerialNumber().equals(certificate.getSerialNumber())
                                && certificate.getIssuerX500Principal().equals(other.getCertificateIssuer()))
                        .findFirst()
                        .orElse(null);
    }

    private static long key(BigInteger serial, int block) {
        return (long) serial.hashCode() << Integer.SIZE | block;
    }
}
