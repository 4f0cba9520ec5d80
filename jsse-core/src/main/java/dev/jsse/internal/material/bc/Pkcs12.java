package dev.jsse.internal.material.bc;

import dev.jsse.internal.material.resource.ResourceOrigin;
import java.io.IOException;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.bouncycastle.asn1.ASN1BMPString;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.ASN1OctetString;
import org.bouncycastle.asn1.ASN1Sequence;
import org.bouncycastle.asn1.pkcs.Attribute;
import org.bouncycastle.asn1.pkcs.CertBag;
import org.bouncycastle.asn1.pkcs.ContentInfo;
import org.bouncycastle.asn1.pkcs.EncryptedData;
import org.bouncycastle.asn1.pkcs.MacData;
import org.bouncycastle.asn1.pkcs.PKCSObjectIdentifiers;
import org.bouncycastle.asn1.pkcs.Pfx;
import org.bouncycastle.asn1.pkcs.SafeBag;
import org.bouncycastle.asn1.x509.AlgorithmIdentifier;
import org.bouncycastle.crypto.PBEParametersGenerator;
import org.bouncycastle.crypto.generators.PKCS12ParametersGenerator;
import org.bouncycastle.crypto.macs.HMac;
import org.bouncycastle.crypto.params.KeyParameter;
import org.jspecify.annotations.Nullable;

/** Lists all that a PKCS#12 file holds, including what the JDK can't decrypt or passes over. */
public final class Pkcs12 {

    /** What a bag holds. */
    public enum Kind {
        KEY,
        CERTIFICATE,
        OTHER
    }

    /**
     * One item. A key may still be encrypted.
     *
     * @param keyId ties a key to its certificate
     * @param trusted whether it has Java's trust attribute
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    public record Bag(
            Kind kind,
            byte[] der,
            @Nullable String name,
            @Nullable String keyId,
            boolean trusted) {}

    private static final ASN1ObjectIdentifier JAVA_TRUST = new ASN1ObjectIdentifier("2.16.840.1.113894.746875.1.1");
    private static final String PBMAC1 = "1.2.840.113549.1.5.14";

    private Pkcs12() {}

    /** Null if the password is wrong. With none, what is not encrypted is read unchecked, as the JDK does. */
    public static @Nullable List<Bag> read(byte[] der, @Nullable String password, ResourceOrigin origin)
            throws IOException {
        Pfx pfx = Pfx.getInstance(Asn1.sequence(der));
        byte[] safes = octets(pfx.getAuthSafe(), origin);
        Decryption decryption = new Decryption(Objects.requireNonNullElse(password, ""), origin);
        if (password != null
                && pfx.getMacData() != null
                && !verifiesMac(pfx.getMacData(), safes, decryption.derivation(), origin)) {
            return null;
        }
        List<Bag> bags = new ArrayList<>();
        for (ASN1Encodable item : Asn1.sequence(safes)) {
            ContentInfo safe = ContentInfo.getInstance(item);
            byte[] plain;
            if (safe.getContentType().equals(PKCSObjectIdentifiers.encryptedData)) {
                EncryptedData data = EncryptedData.getInstance(safe.getContent());
                plain = decryption.of(
                        data.getEncryptionAlgorithm(), data.getContent().getOctets());
            } else {
                plain = octets(safe, origin);
            }
            if (plain == null) {
                return null;
            }
            collect(Asn1.sequence(plain), bags);
        }
        return bags;
    }

    private static byte[] octets(ContentInfo info, ResourceOrigin origin) {
        if (!info.getContentType().equals(PKCSObjectIdentifiers.data)) {
            throw OpenSslCipher.unsupported(origin, info.getContentType().getId());
        }
        return ASN1OctetString.getInstance(info.getContent()).getOctets();
    }

    private static boolean verifiesMac(
            MacData macData, byte[] content, KeyDerivation derivation, ResourceOrigin origin) {
        AlgorithmIdentifier algorithm = macData.getMac().getAlgorithmId();
        boolean pbmac1 = algorithm.getAlgorithm().getId().equals(PBMAC1);
        AlgorithmIdentifier hash =
                pbmac1 ? AlgorithmIdentifier.getInstance(Asn1.item(algorithm.getParameters(), 1)) : algorithm;
        HMac mac = new HMac(Digests.of(hash, origin));
        List<byte[]> secrets = pbmac1
                ? derivation.asBytes()
                : derivation.forPkcs12().stream()
                        .map(PBEParametersGenerator::PKCS12PasswordToBytes)
                        .toList();
        for (byte[] secret : secrets) {
            if (pbmac1) {
                AlgorithmIdentifier function = AlgorithmIdentifier.getInstance(Asn1.item(algorithm.getParameters(), 0));
                mac.init(new KeyParameter(derivation.key(function, secret, mac.getMacSize())));
            } else {
                PBEParametersGenerator generator = new PKCS12ParametersGenerator(Digests.of(hash, origin));
                generator.init(secret, macData.getSalt(), derivation.iterations(macData.getIterationCount()));
                mac.init(generator.generateDerivedMacParameters(8 * mac.getMacSize()));
            }
            byte[] actual = new byte[mac.getMacSize()];
            mac.update(content, 0, content.length);
            mac.doFinal(actual, 0);
            if (MessageDigest.isEqual(actual, macData.getMac().getDigest())) {
                return true;
            }
        }
        return false;
    }

    private static void collect(ASN1Sequence contents, List<Bag> bags) throws IOException {
        for (ASN1Encodable item : contents) {
            SafeBag bag = SafeBag.getInstance(item);
            ASN1ObjectIdentifier type = bag.getBagId();
            if (type.equals(PKCSObjectIdentifiers.safeContentsBag)) {
                collect(ASN1Sequence.getInstance(bag.getBagValue()), bags);
            } else if (type.equals(PKCSObjectIdentifiers.certBag)) {
                ASN1Encodable certificate =
                        CertBag.getInstance(bag.getBagValue()).getCertValue();
                bags.add(bag(
                        Kind.CERTIFICATE,
                        ASN1OctetString.getInstance(certificate).getOctets(),
                        bag));
            } else {
                boolean key = type.equals(PKCSObjectIdentifiers.keyBag)
                        || type.equals(PKCSObjectIdentifiers.pkcs8ShroudedKeyBag);
                bags.add(bag(
                        key ? Kind.KEY : Kind.OTHER,
                        bag.getBagValue().toASN1Primitive().getEncoded("DER"),
                        bag));
            }
        }
    }

    private static Bag bag(Kind kind, byte[] der, SafeBag bag) {
        Map<ASN1ObjectIdentifier, ASN1Encodable> attributes = new HashMap<>();
        if (bag.getBagAttributes() != null) {
            for (ASN1Encodable item : bag.getBagAttributes()) {
                Attribute attribute = Attribute.getInstance(item);
                attribute.getAttrValues().forEach(value -> attributes.put(attribute.getAttrType(), value));
            }
        }
        return new Bag(
                kind,
                der,
                attributes.get(PKCSObjectIdentifiers.pkcs_9_at_friendlyName) instanceof ASN1BMPString name
                        ? name.getString().toLowerCase(Locale.ROOT)
                        : null,
                attributes.get(PKCSObjectIdentifiers.pkcs_9_at_localKeyId) instanceof ASN1OctetString id
                        ? HexFormat.of().formatHex(id.getOctets())
                        : null,
                attributes.containsKey(JAVA_TRUST));
    }
}
