package dev.jsse.internal.dev;

import dev.jsse.internal.Certificates;
import dev.jsse.internal.material.bc.Signing;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.MessageDigest;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.SecureRandom;
import java.security.cert.X509Certificate;
import java.security.spec.ECGenParameterSpec;
import java.time.Duration;
import java.util.HexFormat;
import java.util.stream.Stream;
import javax.security.auth.x500.X500Principal;
import org.bouncycastle.asn1.x509.AuthorityKeyIdentifier;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.ExtendedKeyUsage;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.ExtensionsGenerator;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.asn1.x509.GeneralSubtree;
import org.bouncycastle.asn1.x509.KeyPurposeId;
import org.bouncycastle.asn1.x509.KeyUsage;
import org.bouncycastle.asn1.x509.NameConstraints;
import org.bouncycastle.asn1.x509.SubjectKeyIdentifier;
import org.bouncycastle.asn1.x509.SubjectPublicKeyInfo;

/** Issues the development certificates. It is loaded, and Bouncy Castle with it, only when one is missing. */
final class DevIssuer {

    record Issued(PrivateKey key, X509Certificate certificate) {

        @Override
        public String toString() {
            return Certificates.subject(certificate);
        }
    }

    private static final Duration CA_VALIDITY = Duration.ofDays(3650);
    private static final Duration LEAF_VALIDITY = Duration.ofDays(365);
    private static final SecureRandom RANDOM = new SecureRandom();

    private DevIssuer() {}

    static Issued newCa() throws GeneralSecurityException, IOException {
        KeyPair keys = newKeys();
        // Browsers mix up CAs that share a name.
        X500Principal name =
                new X500Principal(DevCertificates.CA_NAME + HexFormat.of().toHexDigits(RANDOM.nextInt()));
        ExtensionsGenerator extensions =
                extensions(keys.getPublic(), new BasicConstraints(0), KeyUsage.keyCertSign | KeyUsage.cRLSign);
        extensions.addExtension(Extension.nameConstraints, true, localNamesOnly());
        return new Issued(
                keys.getPrivate(),
                Signing.certificate(name, keys.getPublic(), CA_VALIDITY, extensions, name, keys.getPrivate()));
    }

    /** Developers trust the CA in their browsers, so its key must not be able to vouch for a real site. */
    private static NameConstraints localNamesOnly() {
        // A type of name that is not listed would be unconstrained.
        GeneralSubtree[] permitted = Stream.of(
                        new GeneralName(GeneralName.dNSName, "localhost"),
                        new GeneralName(GeneralName.iPAddress, "127.0.0.0/8"),
                        new GeneralName(GeneralName.iPAddress, "::1/128"),
                        new GeneralName(GeneralName.uniformResourceIdentifier, "localhost"),
                        new GeneralName(GeneralName.uniformResourceIdentifier, ".localhost"),
                        new GeneralName(GeneralName.rfc822Name, "localhost"),
                        new GeneralName(GeneralName.rfc822Name, ".localhost"))
                .map(GeneralSubtree::new)
                .toArray(GeneralSubtree[]::new);
        return new NameConstraints(permitted, null);
    }

    static Issued newLeaf(Issued ca, boolean server) throws GeneralSecurityException, IOException {
        KeyPair keys = newKeys();
        GeneralName[] names = server
                ? new GeneralName[] {
                    new GeneralName(GeneralName.dNSName, "localhost"),
                    new GeneralName(GeneralName.iPAddress, "127.0.0.1"),
                    new GeneralName(GeneralName.iPAddress, "::1")
                }
                : new GeneralName[] {new GeneralName(GeneralName.dNSName, "client.localhost")};
        ExtensionsGenerator extensions =
                extensions(keys.getPublic(), new BasicConstraints(false), KeyUsage.digitalSignature);
        extensions.addExtension(
                Extension.extendedKeyUsage,
                false,
                new ExtendedKeyUsage(server ? KeyPurposeId.id_kp_serverAuth : KeyPurposeId.id_kp_clientAuth));
        extensions.addExtension(
                Extension.authorityKeyIdentifier,
                false,
                new AuthorityKeyIdentifier(keyIdentifier(ca.certificate().getPublicKey())));
        extensions.addExtension(Extension.subjectAlternativeName, false, new GeneralNames(names));
        X500Principal subject = new X500Principal(server ? "CN=localhost" : "CN=client");
        X500Principal issuer = ca.certificate().getSubjectX500Principal();
        return new Issued(
                keys.getPrivate(),
                Signing.certificate(subject, keys.getPublic(), LEAF_VALIDITY, extensions, issuer, ca.key()));
    }

    private static KeyPair newKeys() throws GeneralSecurityException {
        KeyPairGenerator generator = KeyPairGenerator.getInstance("EC");
        generator.initialize(new ECGenParameterSpec("secp256r1"));
        return generator.generateKeyPair();
    }

    private static ExtensionsGenerator extensions(PublicKey key, BasicConstraints constraints, int usage)
            throws GeneralSecurityException, IOException {
        ExtensionsGenerator extensions = new ExtensionsGenerator();
        extensions.addExtension(Extension.subjectKeyIdentifier, false, new SubjectKeyIdentifier(keyIdentifier(key)));
        extensions.addExtension(Extension.basicConstraints, true, constraints);
        extensions.addExtension(Extension.keyUsage, true, new KeyUsage(usage));
        return extensions;
    }

    /** By the first method of RFC 5280, section 4.2.1.2. */
    private static byte[] keyIdentifier(PublicKey key) throws GeneralSecurityException {
        return MessageDigest.getInstance("SHA-1")
                .digest(SubjectPublicKeyInfo.getInstance(key.getEncoded())
                        .getPublicKeyData()
                        .getBytes());
    }
}
