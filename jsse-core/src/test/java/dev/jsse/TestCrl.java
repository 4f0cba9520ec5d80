package dev.jsse;

import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import dev.jsse.testing.Unchecked;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Date;
import java.util.List;
import java.util.function.Consumer;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.ASN1Integer;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.DERNull;
import org.bouncycastle.asn1.x509.AuthorityKeyIdentifier;
import org.bouncycastle.asn1.x509.CRLReason;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.Extensions;
import org.bouncycastle.asn1.x509.IssuingDistributionPoint;
import org.bouncycastle.asn1.x509.ReasonFlags;
import org.bouncycastle.cert.X509v2CRLBuilder;
import org.bouncycastle.cert.jcajce.JcaX509v2CRLBuilder;
import org.bouncycastle.operator.ContentSigner;

/** What a CRL will say. A higher number is a newer CRL. */
final class TestCrl {

    private static final Instant START = Instant.now();

    private final TestCertificate ca;
    private final List<Consumer<X509v2CRLBuilder>> parts = new ArrayList<>();
    private ContentSigner signer;
    private Instant from;
    private Instant until = START.plus(Duration.ofDays(2));

    private TestCrl(TestCertificate ca, int number) {
        this.ca = ca;
        this.signer = ca.signer();
        this.from = START.minus(Duration.ofHours(2)).plus(Duration.ofMinutes(number));
        with(Extension.cRLNumber, false, new ASN1Integer(number));
        with(Extension.authorityKeyIdentifier, false, new AuthorityKeyIdentifier(TestPki.keyId(ca)));
    }

    static TestCrl crl(TestCertificate ca, int number) {
        return new TestCrl(ca, number);
    }

    TestCrl revoking(TestCertificate certificate) {
        return entry(certificate, CRLReason.keyCompromise);
    }

    TestCrl entry(TestCertificate certificate, int reason) {
        parts.add(crl -> crl.addCRLEntry(serial(certificate), Date.from(from), reason));
        return this;
    }

    /** An entry that says which CA it is for. */
    TestCrl revokingForItsCa(TestCertificate certificate) {
        Extension issuer = Unchecked.get(
                () -> Extension.create(Extension.certificateIssuer, true, TestPki.nameOf(certificate.issuer())));
        parts.add(crl -> crl.addCRLEntry(serial(certificate), Date.from(from), new Extensions(issuer)));
        return this;
    }

    TestCrl revoking(TestCertificate certificate, ASN1ObjectIdentifier extension, boolean critical) {
        Extension own = Unchecked.get(() -> Extension.create(extension, critical, DERNull.INSTANCE));
        parts.add(crl -> crl.addCRLEntry(serial(certificate), Date.from(from), new Extensions(own)));
        return this;
    }

    TestCrl deltaOf(int base) {
        return with(Extension.deltaCRLIndicator, true, new ASN1Integer(base));
    }

    TestCrl onlyReasons(int flags) {
        return scope(new IssuingDistributionPoint(null, false, false, new ReasonFlags(flags), false, false));
    }

    TestCrl onlyAt(String uri) {
        return scope(new IssuingDistributionPoint(TestPki.point(uri), false, false));
    }

    TestCrl onlyCas() {
        return scope(new IssuingDistributionPoint(null, false, true, null, false, false));
    }

    TestCrl indirect() {
        return scope(new IssuingDistributionPoint(null, false, false, null, true, false));
    }

    TestCrl stale() {
        until = START.minusSeconds(60);
        return this;
    }

    TestCrl tomorrow() {
        from = START.plus(Duration.ofDays(1));
        return this;
    }

    TestCrl signedBy(ContentSigner other) {
        signer = other;
        return this;
    }

    TestCrl with(ASN1ObjectIdentifier extension, boolean critical, ASN1Encodable value) {
        parts.add(crl -> Unchecked.get(() -> crl.addExtension(extension, critical, value)));
        return this;
    }

    String pem() {
        X509v2CRLBuilder builder =
                new JcaX509v2CRLBuilder(ca.certificate(), Date.from(from)).setNextUpdate(Date.from(until));
        parts.forEach(part -> part.accept(builder));
        return TestFiles.pem("X509 CRL", Unchecked.get(builder.build(signer)::getEncoded));
    }

    private TestCrl scope(IssuingDistributionPoint point) {
        return with(Extension.issuingDistributionPoint, true, point);
    }

    private static BigInteger serial(TestCertificate certificate) {
        return certificate.certificate().getSerialNumber();
    }
}
