package dev.jsse.testing;

import java.math.BigInteger;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.MessageDigest;
import java.security.cert.X509Certificate;
import java.security.spec.ECGenParameterSpec;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Date;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.security.auth.x500.X500Principal;
import org.bouncycastle.asn1.x509.AccessDescription;
import org.bouncycastle.asn1.x509.AuthorityInformationAccess;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.CRLDistPoint;
import org.bouncycastle.asn1.x509.CRLReason;
import org.bouncycastle.asn1.x509.DistributionPoint;
import org.bouncycastle.asn1.x509.DistributionPointName;
import org.bouncycastle.asn1.x509.ExtendedKeyUsage;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.asn1.x509.KeyPurposeId;
import org.bouncycastle.cert.X509v2CRLBuilder;
import org.bouncycastle.cert.X509v3CertificateBuilder;
import org.bouncycastle.cert.jcajce.JcaX509CertificateConverter;
import org.bouncycastle.cert.jcajce.JcaX509v2CRLBuilder;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.operator.ContentSigner;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;

/** A key with its certificate, made for one test run. The issuer is null for a root. */
public record TestCertificate(KeyPair keys, X509Certificate certificate, TestCertificate issuer) {

    private static final AtomicLong SERIALS = new AtomicLong(1_000_000);

    /** A new root CA. */
    public static TestCertificate ca(String name) {
        return new Builder(null, name).ca().build();
    }

    /** Starts a self-signed certificate. */
    public static Builder selfSigned(String name) {
        return new Builder(null, name);
    }

    /** Starts a certificate from this CA: P-256, valid for 90 days, with no names but the common one. */
    public Builder issue(String name) {
        return new Builder(this, name);
    }

    /** A certificate from this CA for localhost and 127.0.0.1. */
    public TestCertificate localhost(String name) {
        return issue(name).names("localhost", "127.0.0.1").build();
    }

    /** Leaf first, without the root unless this is one. */
    public List<X509Certificate> chain() {
        List<X509Certificate> chain = new ArrayList<>(List.of(certificate));
        if (issuer != null && issuer.issuer != null) {
            chain.addAll(issuer.chain());
        }
        return chain;
    }

    public String chainPem() {
        return chain().stream()
                .map(link -> TestFiles.pem("CERTIFICATE", Unchecked.get(link::getEncoded)))
                .collect(Collectors.joining());
    }

    public String keyPem() {
        return TestFiles.pem("PRIVATE KEY", keys.getPrivate().getEncoded());
    }

    public String pin() {
        return "sha256/"
                + Base64.getEncoder()
                        .encodeToString(Unchecked.get(() -> MessageDigest.getInstance("SHA-256"))
                                .digest(keys.getPublic().getEncoded()));
    }

    /** This CA's revocation list as PEM, current for a day. */
    public String crl(TestCertificate... revoked) {
        return TestFiles.pem(
                "X509 CRL",
                crl(
                        Instant.now().plus(Duration.ofDays(1)),
                        Stream.of(revoked)
                                .map(one -> one.certificate.getSerialNumber())
                                .toList()));
    }

    /** This CA's revocation list as DER. */
    public byte[] crl(Instant nextUpdate, List<BigInteger> serials) {
        Date issued = Date.from(Instant.now().minus(Duration.ofHours(2)));
        X509v2CRLBuilder builder = new JcaX509v2CRLBuilder(certificate, issued).setNextUpdate(Date.from(nextUpdate));
        serials.forEach(serial -> builder.addCRLEntry(serial, issued, CRLReason.keyCompromise));
        return Unchecked.get(() -> builder.build(signer()).getEncoded());
    }

    public ContentSigner signer() {
        return signer(keys);
    }

    private static ContentSigner signer(KeyPair keys) {
        String algorithm = switch (keys.getPublic().getAlgorithm()) {
            case "EC" -> "SHA256withECDSA";
            case "RSA" -> "SHA256withRSA";
            default -> "Ed25519";
        };
        return Unchecked.get(() -> new JcaContentSignerBuilder(algorithm).build(keys.getPrivate()));
    }

    /** What a certificate will say. */
    public static final class Builder {

        private final TestCertificate issuer;
        private final String name;
        private final List<Extension> extensions = new ArrayList<>();
        private KeyPair keys;
        private Instant from = Instant.now().minus(Duration.ofHours(3));
        private Instant until = Instant.now().plus(Duration.ofDays(90));

        private Builder(TestCertificate issuer, String name) {
            this.issuer = issuer;
            this.name = name;
        }

        public Builder ca() {
            until = Instant.now().plus(Duration.ofDays(365));
            return with(() -> Extension.create(Extension.basicConstraints, true, new BasicConstraints(true)));
        }

        /** DNS names, IPv4 addresses and URIs, told apart by their form. */
        public Builder names(String... names) {
            GeneralName[] all = Stream.of(names)
                    .map(one -> new GeneralName(
                            one.contains(":")
                                    ? GeneralName.uniformResourceIdentifier
                                    : one.matches("[\\d.]+") ? GeneralName.iPAddress : GeneralName.dNSName,
                            one))
                    .toArray(GeneralName[]::new);
            return with(() -> Extension.create(Extension.subjectAlternativeName, false, new GeneralNames(all)));
        }

        public Builder usage(KeyPurposeId purpose) {
            return with(() -> Extension.create(Extension.extendedKeyUsage, false, new ExtendedKeyUsage(purpose)));
        }

        public Builder ocsp(String... urls) {
            return with(() -> Extension.create(
                    Extension.authorityInfoAccess,
                    false,
                    new AuthorityInformationAccess(Stream.of(urls)
                            .map(url -> new AccessDescription(
                                    AccessDescription.id_ad_ocsp,
                                    new GeneralName(GeneralName.uniformResourceIdentifier, url)))
                            .toArray(AccessDescription[]::new))));
        }

        public Builder crlAt(String url) {
            DistributionPointName point = new DistributionPointName(
                    new GeneralNames(new GeneralName(GeneralName.uniformResourceIdentifier, url)));
            return with(() ->
                    Extension.create(Extension.cRLDistributionPoints, false, new CRLDistPoint(new DistributionPoint[] {
                        new DistributionPoint(point, null, null)
                    })));
        }

        public Builder keys(KeyPair given) {
            keys = given;
            return this;
        }

        public Builder rsa() {
            KeyPairGenerator generator = Unchecked.get(() -> KeyPairGenerator.getInstance("RSA"));
            generator.initialize(2048);
            return keys(generator.generateKeyPair());
        }

        public Builder curve(String curve) {
            return keys(Unchecked.get(() -> {
                KeyPairGenerator generator = KeyPairGenerator.getInstance("EC");
                generator.initialize(new ECGenParameterSpec(curve));
                return generator.generateKeyPair();
            }));
        }

        /** From and until, counted from now. */
        public Builder valid(Duration start, Duration end) {
            from = Instant.now().plus(start);
            until = Instant.now().plus(end);
            return this;
        }

        public Builder expired() {
            return valid(Duration.ofDays(-2), Duration.ofDays(-1));
        }

        public TestCertificate build() {
            KeyPair own = keys != null ? keys : curve("secp256r1").keys;
            X500Principal subject = new X500Principal("CN=" + name);
            X509v3CertificateBuilder builder = new JcaX509v3CertificateBuilder(
                    issuer == null ? subject : issuer.certificate.getSubjectX500Principal(),
                    BigInteger.valueOf(SERIALS.incrementAndGet()),
                    Date.from(from),
                    Date.from(until),
                    subject,
                    own.getPublic());
            extensions.forEach(extension -> Unchecked.get(() -> builder.addExtension(extension)));
            ContentSigner signer = signer(issuer == null ? own : issuer.keys);
            return new TestCertificate(
                    own,
                    Unchecked.get(() -> new JcaX509CertificateConverter().getCertificate(builder.build(signer))),
                    issuer);
        }

        Builder with(Callable<Extension> extension) {
            extensions.add(Unchecked.get(extension));
            return this;
        }
    }
}
