package dev.jsse;

import static dev.jsse.Fixtures.CA;
import static dev.jsse.Fixtures.SERVER;
import static dev.jsse.Fixtures.refusal;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.PeerRefusedException.Reason;
import dev.jsse.testing.CapturedLog;
import dev.jsse.testing.Handshake;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import dev.jsse.testing.Unchecked;
import java.security.MessageDigest;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x509.CRLDistPoint;
import org.bouncycastle.asn1.x509.DistributionPoint;
import org.bouncycastle.asn1.x509.DistributionPointName;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.asn1.x509.SubjectKeyIdentifier;
import org.bouncycastle.cert.X509CertificateHolder;
import org.bouncycastle.cert.X509v3CertificateBuilder;
import org.bouncycastle.cert.jcajce.JcaX509CertificateConverter;
import org.bouncycastle.cert.jcajce.JcaX509CertificateHolder;

/** One trust configuration, which judges each peer in two real handshakes: as a client and as a server. */
final class TestPki {

    private final SSLContextParameters parameters;
    private final RevocationParameters revocation = new RevocationParameters();
    private SSLContext context;

    private TestPki(String anchors) {
        parameters = TestFiles.parameters(TestFiles.inline(SERVER), TestFiles.store(anchors, null));
        parameters.getServerParameters().setClientAuthentication(ClientAuthentication.REQUIRE);
        parameters.getClientParameters().setHostnameVerification(false);
    }

    static TestPki trusting(TestCertificate... anchors) {
        return new TestPki(pem(anchors));
    }

    TestPki withCrls(TestCrl... crls) {
        return crls(Stream.of(crls).map(TestCrl::pem).collect(Collectors.joining()));
    }

    TestPki crls(Object resource) {
        revocation.setCrls(List.of(resource.toString()));
        parameters.getTrustManagers().setRevocation(revocation);
        return this;
    }

    TestPki ocsp(OcspMode mode) {
        revocation.setOcsp(mode);
        parameters.getTrustManagers().setRevocation(revocation);
        return this;
    }

    TestPki pin(TestCertificate pinned) {
        parameters.getTrustManagers().setPins(List.of(pinned.pin()));
        return this;
    }

    SSLContextParameters parameters() {
        return parameters;
    }

    TestPki using(SSLContext opened) {
        context = opened;
        return this;
    }

    /** What a load says about revocation. */
    List<String> warnings() {
        return CapturedLog.warningsOf(parameters::createSSLContext).stream()
                .filter(warning -> warning.startsWith("trustManagers.revocation"))
                .toList();
    }

    TestPki admits(TestCertificate... peers) {
        for (TestCertificate peer : peers) {
            String name = TestFiles.commonName(peer.certificate());
            assertThat(Unchecked.get(
                            () -> Handshake.between(context(), showing(peer)).serverName()))
                    .isEqualTo(name);
            assertThat(Unchecked.get(
                            () -> Handshake.between(showing(peer), context()).clientName()))
                    .isEqualTo(name);
        }
        return this;
    }

    TestPki refuses(Reason reason, TestCertificate peer, String... words) {
        for (String message : List.of(
                refusal(reason, () -> Handshake.between(context(), showing(peer))),
                refusal(reason, () -> Handshake.between(showing(peer), context())))) {
            Stream.of(words).forEach(word -> assertThat(message).contains(word));
        }
        return this;
    }

    private SSLContext context() {
        if (context == null) {
            context = parameters.createSSLContext();
        }
        return context;
    }

    static SSLContext showing(TestCertificate peer) {
        return showing(peer, peer.chain());
    }

    /** A plain peer that sends these certificates whichever CAs it is asked for. */
    static SSLContext showing(TestCertificate peer, List<X509Certificate> chain) {
        return Unchecked.get(() -> {
            TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
            trust.init(TestFiles.trustStore("JKS", CA));
            SSLContext plain = SSLContext.getInstance("TLS");
            plain.init(
                    new KeyManager[] {PlainJsse.presenting(peer.keys().getPrivate(), chain)},
                    trust.getTrustManagers(),
                    null);
            return plain;
        });
    }

    /** Each certificate by itself, without its chain. */
    static String pem(TestCertificate... certificates) {
        return Stream.of(certificates).map(one -> alone(one).chainPem()).collect(Collectors.joining());
    }

    /** The same peer, sending no CA. */
    static TestCertificate alone(TestCertificate peer) {
        return new TestCertificate(peer.keys(), peer.certificate(), null);
    }

    /** The same peer, sending just these certificates after its own. */
    static TestCertificate sending(TestCertificate peer, TestCertificate... others) {
        // A chain leaves out its last issuer, which it takes for the root.
        TestCertificate next = alone(peer);
        for (int i = others.length - 1; i >= 0; i--) {
            next = new TestCertificate(others[i].keys(), others[i].certificate(), next);
        }
        return new TestCertificate(peer.keys(), peer.certificate(), next);
    }

    /** The same certificate with one more extension. */
    static TestCertificate with(TestCertificate base, ASN1ObjectIdentifier extension, ASN1Encodable value) {
        return with(base, extension, false, value);
    }

    static TestCertificate with(
            TestCertificate base, ASN1ObjectIdentifier extension, boolean critical, ASN1Encodable value) {
        return Unchecked.get(() -> {
            X509CertificateHolder old = new JcaX509CertificateHolder(base.certificate());
            X509v3CertificateBuilder builder = old.hasExtensions()
                    ? new X509v3CertificateBuilder(old)
                    : new X509v3CertificateBuilder(
                            old.getIssuer(),
                            old.getSerialNumber(),
                            old.getNotBefore(),
                            old.getNotAfter(),
                            old.getSubject(),
                            old.getSubjectPublicKeyInfo());
            builder.addExtension(extension, critical, value);
            TestCertificate signer = base.issuer() == null ? base : base.issuer();
            return new TestCertificate(
                    base.keys(),
                    new JcaX509CertificateConverter().getCertificate(builder.build(signer.signer())),
                    base.issuer());
        });
    }

    static TestCertificate withKeyId(TestCertificate ca) {
        return with(ca, Extension.subjectKeyIdentifier, new SubjectKeyIdentifier(keyId(ca)));
    }

    static TestCertificate withCrlIssuer(TestCertificate signer, TestCertificate peer) {
        DistributionPoint point = new DistributionPoint(point("urn:test:indirect"), null, nameOf(signer));
        return with(peer, Extension.cRLDistributionPoints, new CRLDistPoint(new DistributionPoint[] {point}));
    }

    static byte[] keyId(TestCertificate ca) {
        return Unchecked.get(() -> MessageDigest.getInstance("SHA-256"))
                .digest(ca.keys().getPublic().getEncoded());
    }

    static DistributionPointName point(String uri) {
        return new DistributionPointName(new GeneralNames(new GeneralName(GeneralName.uniformResourceIdentifier, uri)));
    }

    static GeneralNames nameOf(TestCertificate certificate) {
        return new GeneralNames(new GeneralName(X500Name.getInstance(
                certificate.certificate().getSubjectX500Principal().getEncoded())));
    }
}
