package dev.jsse.internal.material.bc;

import java.util.Set;
import java.util.stream.Stream;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.ASN1Sequence;
import org.bouncycastle.asn1.ASN1TaggedObject;

/** Reads the uses that OpenSSL's trusted form appends to a certificate. */
public final class OpenSslTrustSettings {

    /** Server authentication, client authentication, and any use. */
    private static final Set<String> TLS = Set.of("1.3.6.1.5.5.7.3.1", "1.3.6.1.5.5.7.3.2", "2.5.29.37.0");

    private OpenSslTrustSettings() {}

    /** False if a TLS use is rejected, or if uses are listed and none of them is TLS. */
    public static boolean allowTls(byte[] settings) {
        for (ASN1Encodable field : ASN1Sequence.getInstance(settings)) {
            if (field instanceof ASN1Sequence trusted && !hasTls(trusted)) {
                return false;
            }
            if (field instanceof ASN1TaggedObject rejected
                    && rejected.getTagNo() == 0
                    && hasTls(ASN1Sequence.getInstance(rejected, false))) {
                return false;
            }
        }
        return true;
    }

    private static boolean hasTls(ASN1Sequence uses) {
        return Stream.of(uses.toArray())
                .anyMatch(use ->
                        TLS.contains(ASN1ObjectIdentifier.getInstance(use).getId()));
    }
}
