package dev.jsse.internal.material.bc;

import dev.jsse.internal.material.resource.ResourceOrigin;
import java.io.IOException;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.ASN1Integer;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.ASN1OctetString;
import org.bouncycastle.asn1.ASN1Sequence;
import org.bouncycastle.asn1.DERNull;
import org.bouncycastle.asn1.DERSequence;
import org.bouncycastle.asn1.pkcs.PKCSObjectIdentifiers;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.bouncycastle.asn1.pkcs.RSAPrivateKey;
import org.bouncycastle.asn1.sec.ECPrivateKey;
import org.bouncycastle.asn1.x509.AlgorithmIdentifier;
import org.bouncycastle.asn1.x9.ECNamedCurveTable;
import org.bouncycastle.asn1.x9.X9ECParameters;
import org.bouncycastle.asn1.x9.X9ObjectIdentifiers;
import org.jspecify.annotations.Nullable;

/** Rewrites a plain private key in the one form that the JDK reads. */
public final class Pkcs8Converter {

    private static final int DSA_FIELDS = 6;

    private Pkcs8Converter() {}

    /** Takes PKCS#1, SEC1, OpenSSL's DSA form or PKCS#8, and gives PKCS#8 with no attributes and a curve by name. */
    public static byte[] toPkcs8(byte[] der, ResourceOrigin origin) throws IOException {
        ASN1Sequence key = Asn1.sequence(der);
        ASN1Encodable second = key.getObjectAt(1);
        if (second instanceof ASN1OctetString) {
            ECPrivateKey sec1 = ECPrivateKey.getInstance(key);
            return ec(sec1, sec1.getParametersObject(), origin);
        }
        if (second instanceof ASN1Integer) {
            return key.size() == DSA_FIELDS
                    ? pkcs8(
                            X9ObjectIdentifiers.id_dsa,
                            new DERSequence(Arrays.copyOfRange(key.toArray(), 1, 4)),
                            key.getObjectAt(5))
                    : pkcs8(PKCSObjectIdentifiers.rsaEncryption, DERNull.INSTANCE, rsa(key));
        }
        PrivateKeyInfo info = PrivateKeyInfo.getInstance(key);
        AlgorithmIdentifier algorithm = info.getPrivateKeyAlgorithm();
        ASN1ObjectIdentifier id = algorithm.getAlgorithm();
        if (id.equals(X9ObjectIdentifiers.id_ecPublicKey)) {
            return ec(ECPrivateKey.getInstance(info.parsePrivateKey()), algorithm.getParameters(), origin);
        }
        ASN1Encodable inner = info.parsePrivateKey();
        return pkcs8(id, algorithm.getParameters(), id.on(PKCSObjectIdentifiers.pkcs_1) ? rsa(inner) : inner);
    }

    /** The JDK knows only two primes. A key with more goes without them, which is slower but signs the same. */
    private static RSAPrivateKey rsa(ASN1Encodable pkcs1) {
        RSAPrivateKey key = RSAPrivateKey.getInstance(pkcs1);
        BigInteger none = BigInteger.ZERO;
        return key.getVersion().signum() == 0
                ? key
                : new RSAPrivateKey(key.getModulus(), none, key.getPrivateExponent(), none, none, none, none, none);
    }

    private static byte[] ec(ECPrivateKey key, @Nullable ASN1Encodable curve, ResourceOrigin origin)
            throws IOException {
        ASN1Encodable named = curve instanceof ASN1Sequence explicit ? nameOf(explicit) : curve;
        if (!(named instanceof ASN1ObjectIdentifier)) {
            throw origin.error(
                    "is an EC key on a curve that it does not name and that Java can't use.",
                    "Make a key on P-256, P-384 or P-521.");
        }
        ASN1Encodable[] bare = {new ASN1Integer(BigInteger.ONE), Asn1.item(key, 1)};
        return pkcs8(X9ObjectIdentifiers.id_ecPublicKey, named, new DERSequence(bare));
    }

    /** Only the curves that the JDK can sign with are worth looking for. */
    private static @Nullable ASN1ObjectIdentifier nameOf(ASN1Sequence explicit) {
        BigInteger order = ASN1Integer.getInstance(explicit.getObjectAt(4)).getValue();
        for (String name : List.of("secp256r1", "secp384r1", "secp521r1")) {
            X9ECParameters known = ECNamedCurveTable.getByName(name);
            // The order singles out the curve; whether the key is really on it shows when it signs for its certificate.
            if (known.getN().equals(order)) {
                return ECNamedCurveTable.getOID(name);
            }
        }
        return null;
    }

    private static byte[] pkcs8(ASN1ObjectIdentifier algorithm, @Nullable ASN1Encodable parameters, ASN1Encodable key)
            throws IOException {
        return new PrivateKeyInfo(new AlgorithmIdentifier(algorithm, parameters), key).getEncoded();
    }
}
