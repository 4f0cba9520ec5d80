package dev.jsse.internal.material.bc;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.SecureRandom;
import java.security.Signature;
import java.security.cert.CertificateFactory;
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
import org.bouncycastle.asn1.DERSequence;
import org.bouncycastle.asn1.DERSet;
import org.bouncycastle.asn1.pkcs.Attribute;
import org.bouncycastle.asn1.pkcs.CertificationRequestInfo;
import org.bouncycastle.asn1.pkcs.PKCSObjectIdentifiers;
import org.bouncycastle.asn1.x500.RDN;
import org.bouncycastle.asn1.x500.X500Name;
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
 * Signs certificates and certificate signing requests with an EC key. It uses bcprov alone, because bcpkix's signers
 * fail to load beside an older bcprov.
 */
public final class Signing {

    private static final AlgorithmIdentifier ALGORITHM = new AlgorithmIdentifier(X9ObjectIdentifiers.ecdsa_with_SHA256);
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
        fields.setSignature(ALGORITHM);
        fields.setIssuer(X500Name.getInstance(issuer.getEncoded()));
        fields.setStartDate(new Time(Date.from(now.minus(CLOCK_SKEW))));
        fields.setEndDate(new Time(Date.from(now.plus(validity))));
        fields.setSubject(X500Name.getInstance(subject.getEncoded()));
        fields.setSubjectPublicKeyInfo(SubjectPublicKeyInfo.getInstance(key.getEncoded()));
        fields.setExtensions(extensions.generate());
        return (X509Certificate) CertificateFactory.getInstance("X.509")
                .generateCertificate(new ByteArrayInputStream(signed(fields.generateTBSCertificate(), issuerKey)));
    }

    /** A PKCS#10 request in DER, with an empty subject and the domains as its alternative names. */
    public static byte[] request(KeyPair keys, List<String> domains) throws GeneralSecurityException, IOException {
        ExtensionsGenerator extensions = new ExtensionsGenerator();
        extensions.addExtension(
                Extension.subjectAlternativeName,
                false,
                new GeneralNames(domains.stream()
                        .map(domain -> new GeneralName(GeneralName.dNSName, domain))
                        .toArray(GeneralName[]::new)));
        Attribute wanted =
                new Attribute(PKCSObjectIdentifiers.pkcs_9_at_extensionRequest, new DERSet(extensions.generate()));
        return signed(
                new CertificationRequestInfo(
                        new X500Name(new RDN[0]),
                        SubjectPublicKeyInfo.getInstance(keys.getPublic().getEncoded()),
                        new DERSet(wanted)),
                keys.getPrivate());
    }

    private static byte[] signed(ASN1Object content, PrivateKey key) throws GeneralSecurityException, IOException {
        Signature signature = Signature.getInstance("SHA256withECDSA");
        signature.initSign(key);
        signature.update(content.getEncoded(ASN1Encoding.DER));
        return new DERSequence(new ASN1Encodable[] {content, ALGORITHM, new DERBitString(signature.sign())})
                .getEncoded(ASN1Encoding.DER);
    }
}
