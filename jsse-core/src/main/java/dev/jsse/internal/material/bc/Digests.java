package dev.jsse.internal.material.bc;

import dev.jsse.internal.material.resource.ResourceOrigin;
import org.bouncycastle.asn1.x509.AlgorithmIdentifier;
import org.bouncycastle.crypto.Digest;
import org.bouncycastle.crypto.digests.Blake2bDigest;
import org.bouncycastle.crypto.digests.Blake2sDigest;
import org.bouncycastle.crypto.digests.MD4Digest;
import org.bouncycastle.crypto.digests.MD5Digest;
import org.bouncycastle.crypto.digests.RIPEMD160Digest;
import org.bouncycastle.crypto.digests.SHA1Digest;
import org.bouncycastle.crypto.digests.SHA224Digest;
import org.bouncycastle.crypto.digests.SHA256Digest;
import org.bouncycastle.crypto.digests.SHA384Digest;
import org.bouncycastle.crypto.digests.SHA3Digest;
import org.bouncycastle.crypto.digests.SHA512Digest;
import org.bouncycastle.crypto.digests.SHA512tDigest;
import org.bouncycastle.crypto.digests.SM3Digest;
import org.bouncycastle.crypto.digests.WhirlpoolDigest;

/** Hash functions, by their own identifiers or those of their HMACs. */
final class Digests {

    private static final String RSA = "1.2.840.113549.2.";
    private static final String NIST = "2.16.840.1.101.3.4.2.";

    private Digests() {}

    static Digest of(AlgorithmIdentifier algorithm, ResourceOrigin origin) {
        String id = algorithm.getAlgorithm().getId();
        return switch (id) {
            case RSA + "4" -> new MD4Digest();
            case RSA + "5", RSA + "6", "1.3.6.1.5.5.8.1.1" -> new MD5Digest();
            case "1.3.14.3.2.26", RSA + "7", "1.3.6.1.5.5.8.1.2" -> new SHA1Digest();
            case NIST + "4", RSA + "8" -> new SHA224Digest();
            case NIST + "1", RSA + "9" -> new SHA256Digest();
            case NIST + "2", RSA + "10" -> new SHA384Digest();
            case NIST + "3", RSA + "11" -> new SHA512Digest();
            case NIST + "5", RSA + "12" -> new SHA512tDigest(224);
            case NIST + "6", RSA + "13" -> new SHA512tDigest(256);
            case NIST + "7", NIST + "13" -> new SHA3Digest(224);
            case NIST + "8", NIST + "14" -> new SHA3Digest(256);
            case NIST + "9", NIST + "15" -> new SHA3Digest(384);
            case NIST + "10", NIST + "16" -> new SHA3Digest(512);
            case "1.2.156.10197.1.401", "1.2.156.10197.1.401.2", "1.2.156.10197.1.401.3.1" -> new SM3Digest();
            case "1.3.36.3.2.1" -> new RIPEMD160Digest();
            case "1.0.10118.3.0.55" -> new WhirlpoolDigest();
            case "1.3.6.1.4.1.1722.12.2.1.16" -> new Blake2bDigest(512);
            case "1.3.6.1.4.1.1722.12.2.2.8" -> new Blake2sDigest(256);
            default -> throw OpenSslCipher.unsupported(origin, id);
        };
    }
}
