package dev.jsse;

import static dev.jsse.Fixtures.assertError;
import static dev.jsse.PeerRefusedException.Reason.REVOCATION_UNKNOWN;
import static dev.jsse.PeerRefusedException.Reason.REVOKED;
import static dev.jsse.TestCrl.crl;
import static dev.jsse.TestPki.trusting;
import static dev.jsse.TestPki.withKeyId;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.DERNull;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** A CRL that can't be used is named at load, and never takes the place of one that can. */
class UnusableCrlTest {

    private static final String CRLS = "trustManagers.revocation.crls";
    private static final TestCertificate ROOT = withKeyId(TestCertificate.ca("Root"));
    private static final TestCertificate OLD_ROOT = TestCertificate.ca("Root");
    private static final TestCertificate GOOD = ROOT.localhost("good");
    private static final TestCertificate BAD = ROOT.localhost("bad");

    @TempDir
    Path folder;

    static Stream<Arguments> faults() {
        return Stream.of(
                arguments("has no base CRL", crl(ROOT, 21).deltaOf(20)),
                arguments(
                        "unknown critical extension 1.2.3.4",
                        crl(ROOT, 21).with(new ASN1ObjectIdentifier("1.2.3.4"), true, DERNull.INSTANCE)),
                arguments("signature that does not verify", crl(ROOT, 21).signedBy(OLD_ROOT.signer())));
    }

    static Stream<Arguments> unfitSuccessors() {
        return Stream.concat(
                faults(),
                Stream.of(
                        arguments("is not valid yet", crl(ROOT, 21).tomorrow()),
                        arguments("signature of another key", crl(OLD_ROOT, 21))));
    }

    @Test
    void anExtensionThatCannotBeReadStopsTheLoad() {
        for (boolean critical : List.of(true, false)) {
            TestCrl odd = crl(ROOT, 2).with(Extension.deltaCRLIndicator, critical, DERNull.INSTANCE);
            assertError(
                    trusting(ROOT).withCrls(crl(ROOT, 1), odd).parameters()::createSSLContext,
                    CRLS + "[0]",
                    "can't be read");
        }
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("faults")
    void aFaultIsAnErrorAloneAndAWarningBesideAGoodCrl(String words, TestCrl faulty) {
        assertError(trusting(ROOT).withCrls(faulty).parameters()::createSSLContext, CRLS, "'CN=Root'", words);
        TestPki both = trusting(ROOT).withCrls(faulty, crl(ROOT, 1).revoking(BAD));
        assertThat(both.warnings()).singleElement().asString().contains(words);
        both.admits(GOOD).refuses(REVOKED, BAD);
    }

    @Test
    void onlyASignedCrlCanNameAPeerThoughItClearsNobody() {
        trusting(ROOT)
                .withCrls(
                        crl(ROOT, 1),
                        crl(ROOT, 21).deltaOf(20).revoking(BAD),
                        crl(ROOT, 22).revoking(GOOD).signedBy(OLD_ROOT.signer()))
                .admits(GOOD)
                .refuses(REVOKED, BAD);
    }

    @Test
    void anAlgorithmThatTheJvmRulesOutIsAFault() throws Exception {
        TestCertificate rsa = TestCertificate.selfSigned("RSA").ca().rsa().build();
        TestCrl weak = crl(rsa, 1)
                .signedBy(new JcaContentSignerBuilder("MD5withRSA")
                        .build(rsa.keys().getPrivate()));
        assertError(trusting(rsa).withCrls(weak).parameters()::createSSLContext, CRLS, "MD5withRSA");
        trusting(rsa).withCrls(crl(rsa, 1)).admits(rsa.localhost("good"));
    }

    @Test
    void aCrlWhoseSignerIsNotTrustedIsNoFault() {
        TestPki rolledOver = trusting(ROOT).withCrls(crl(ROOT, 2), crl(OLD_ROOT, 1), crl(Fixtures.FOREIGN_CA, 1));
        assertThat(rolledOver.warnings()).isEmpty();
        rolledOver.admits(GOOD);
    }

    @Test
    void aCrlDatedTomorrowWarnsAtStartUpAndClearsNobody() {
        TestPki early = trusting(ROOT).withCrls(crl(ROOT, 1).tomorrow());
        assertThat(early.warnings()).singleElement().asString().contains("is not valid yet");
        early.refuses(REVOCATION_UNKNOWN, GOOD, "is not valid yet");
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("unfitSuccessors")
    void aReloadKeepsTheLastGoodCrl(String words, TestCrl unfit) {
        Path file = write(crl(ROOT, 1).revoking(BAD));
        TestPki pki = trusting(ROOT).crls(file);
        try (TlsContext tls = open(pki)) {
            write(unfit);
            assertError(tls::reload, CRLS, words);
            pki.admits(GOOD).refuses(REVOKED, BAD);

            write(unfit, crl(ROOT, 2).revoking(GOOD));
            assertThat(tls.reload()).isTrue();
            pki.admits(BAD).refuses(REVOKED, GOOD);
        }
    }

    @Test
    void aReloadLosesNoDeltaAndNoPartitionToAnUnfitOne() {
        TestCrl base = crl(ROOT, 10).onlyAt("urn:test:a");
        TestCrl delta = crl(ROOT, 11).onlyAt("urn:test:a").deltaOf(10).revoking(BAD);
        TestCrl other = crl(ROOT, 12).onlyAt("urn:test:b");
        TestPki pki = trusting(ROOT).crls(write(base, delta, other));
        try (TlsContext tls = open(pki)) {
            write(base, crl(ROOT, 14).onlyAt("urn:test:a").deltaOf(13), other);
            assertError(tls::reload, CRLS, "has no base CRL");
            write(base, delta, crl(ROOT, 13).onlyAt("urn:test:b").tomorrow());
            assertError(tls::reload, CRLS, "is not valid yet");
            pki.admits(ROOT.issue("in b").crlAt("urn:test:b").build()).refuses(REVOKED, BAD);
        }
    }

    @Test
    void aReloadChecksTheCrlOfACaThatPeersHaveSent() {
        TestCertificate issuing = ROOT.issue("Issuing").ca().build();
        TestCertificate below = issuing.localhost("below");
        TestCrl top = crl(ROOT, 1);
        TestPki pki = trusting(ROOT).crls(write(top, crl(issuing, 1)));
        try (TlsContext tls = open(pki)) {
            pki.admits(below);
            write(top, crl(issuing, 2).signedBy(OLD_ROOT.signer()));
            assertError(tls::reload, CRLS, "'CN=Issuing'", "does not verify");
            pki.admits(below);
            write(top, crl(issuing, 2).revoking(below));
            assertThat(tls.reload()).isTrue();
            pki.refuses(REVOKED, below);
        }
    }

    private static TlsContext open(TestPki pki) {
        ReloadParameters reload = new ReloadParameters();
        reload.setEnabled(false);
        pki.parameters().setReload(reload);
        TlsContext tls = pki.parameters().open();
        pki.using(tls.sslContext());
        return tls;
    }

    private Path write(TestCrl... crls) {
        return TestFiles.write(
                folder.resolve("lists.crl"),
                String.join("", Stream.of(crls).map(TestCrl::pem).toList()));
    }
}
