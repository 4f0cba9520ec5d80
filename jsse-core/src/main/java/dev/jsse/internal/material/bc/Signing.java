package dev.jsse.internal.material.bc;

import dev.jsse.internal.Certificates;
import dev.jsse.internal.IpAddresses;
import java.io.IOException;
import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.SecureRandom;
import java.security.Signature;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import java.util.List;
import javax.security.auth.x500.X500Principal;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.ASN1Encoding;
import org.bouncycastle.asn1.ASN1Integer;
import org.bouncycastle.asn1.ASN1Object;
import org.bouncycastle.asn1.DERBitString;
import org.bouncycastle.asn1.DERNull;
import org.bouncycastle.asn1.DERSequence;
import org.bouncycastle.asn1.DERSet;
import org.bouncycastle.asn1.DERUTF8String;
import org.bouncycastle.asn1.pkcs.Attribute;
import org.bouncycastle.asn1.pkcs.CertificationRequestInfo;
import org.bouncycastle.asn1.pkcs.PKCSObjectIdentifiers;
import org.bouncycastle.asn1.x500.RDN;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x500.style.BCStyle;
import org.bouncycastle.asn1.x509.AlgorithmIdentifier;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.ExtensionsGenerator;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.asn1.x509.SubjectPublicKeyInfo;
import org.bouncycastle.asn1.x509.Time;
import org.bouncycastle.asn1.x509.V3TBSCertificateGenerator;
import org.bouncycastle.asn1.x9.X9ObjectIdentifiers;

/**
 * Signs certificates and certificate signing requests with an EC or RSA key. It uses bcprov alone, because bcpkix's
 * signers fail to load beside an older bcprov.
 */
public final class Signing {

    private static final Duration CLOCK_SKEW = Duration.ofDays(1);
    private static final SecureRandom RANDOM = new SecureRandom();

    private Signing() {}

    /** A certificate with a random serial number, valid from now on even where the clock is behind. */
    public static X509Certificate certificate(
            X500Principal subject,
            PublicKey key,
            Duration validity,
            ExtensionsGenerator extensions,
            X500Principal issuer,
            PrivateKey issuerKey)
            throws GeneralSecurityException, IOException {
        Instant now = Instant.now();
        V3TBSCertificateGenerator fields = new V3TBSCertificateGenerator();
        fields.setSerialNumber(new ASN1Integer(new BigInteger(127, RANDOM).setBit(127)));
        fields.setSignature(algorithm(issuerKey));
        fields.setIssuer(X500Name.getInstance(issuer.getEncoded()));
        fields.setStartDate(new Time(Date.from(now.minus(CLOCK_SKEW))));
        fields.setEndDate(new Time(Date.from(now.plus(validity))));
        fields.setSubject(X500Name.getInstance(subject.getEncoded()));
        fields.setSubjectPublicKeyInfo(SubjectPublicKeyInfo.getInstance(key.getEncoded()));
        fields.setExtensions(extensions.generate());
        return Certificates.parse(signed(fields.generateTBSCertificate(), issuerKey));
    }

    /** A subject alternative name for a DNS name or an IP address. */
    public static GeneralName alternativeName(String name) {
        return new GeneralName(
                IpAddresses.canonical(name).isPresent() ? GeneralName.iPAddress : GeneralName.dNSName, name);
    }

    /**
     * A PKCS#10 request in DER for these DNS names and IP addresses.
     *
     * @param commonName whether the subject has the first name, and is not empty
     */
    public static byte[] request(KeyPair keys, List<String> names, boolean commonName)
            throws GeneralSecurityException, IOException {
        ExtensionsGenerator extensions = new ExtensionsGenerator();
        extensions.addExtension(
                Extension.subjectAlternativeName,
                false,
                new GeneralNames(names.stream().map(Signing::alternativeName).toArray(GeneralName[]::new)));
        RDN[] subject = commonName ? new RDN[] {new RDN(BCStyle.CN, new DERUTF8String(names.get(0)))} : new RDN[0];
        Attribute wanted =
                new Attribute(PKCSObjectIdentifiers.pkcs_9_at_extensionRequest, new DERSet(extensions.generate()));
        return signed(
                new CertificationRequestInfo(
                        new X500Name(subject),
                        SubjectPublicKeyInfo.getInstance(keys.getPublic().getEncoded()),
                        new DERSet(wanted)),
                keys.getPrivate());
    }

    private static byte[] signed(ASN1Object content, PrivateKey key) throws GeneralSecurityException, IOException {
        Signature signature = Signature.getInstance(isRsa(key) ? "SHA256withRSA" : "SHA256withECDSA");
        signature.initSign(key);
        signature.update(content.getEncoded(ASN1Encoding.DER));
        return new DERSequence(new ASN1Encodable[] {content, algorithm(key), new DERBitString(signature.sign())})
                .getEncoded(ASN1Encoding.DER);
    }

    private static AlgorithmIdentifier algorithm(PrivateKey key) {
        return isRsa(key)
                ? new AlgorithmIdentifier(PKCSObjectIdentifiers.sha256WithRSAEncryption, DERNull.INSTANCE)
                : new AlgorithmIdentifier(X9ObjectIdentifiers.ecdsa_with_SHA256);
    }

    private static boolean isRsa(PrivateKey key) {
        return key.getAlgorithm().equals("RSA");
    }
}
