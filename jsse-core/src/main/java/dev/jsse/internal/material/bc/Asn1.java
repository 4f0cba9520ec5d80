package dev.jsse.internal.material.bc;

import java.io.IOException;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.ASN1InputStream;
import org.bouncycastle.asn1.ASN1Sequence;

/** Helpers for Bouncy Castle's ASN.1 parser. */
final class Asn1 {

    private Asn1() {}

    /** The sequence that the bytes start with. */
    static ASN1Sequence sequence(byte[] der) throws IOException {
        try (ASN1InputStream in = new ASN1InputStream(der)) {
            if (in.readObject() instanceof ASN1Sequence sequence) {
                return sequence;
            }
            throw new IOException("Not a sequence");
        }
    }

    /** Whether the bytes are exactly one sequence, which is how a right password is told from a wrong one. */
    static boolean isSequence(byte[] plain) {
        try {
            return ASN1Sequence.getInstance(plain).size() > 0 || plain.length == 2;
        } catch (RuntimeException e) {
            return false;
        }
    }

    static ASN1Encodable item(ASN1Encodable sequence, int index) {
        return ASN1Sequence.getInstance(sequence).getObjectAt(index);
    }
}
