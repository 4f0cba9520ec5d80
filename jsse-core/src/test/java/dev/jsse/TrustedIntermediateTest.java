package dev.jsse;

import static dev.jsse.Fixtures.assertError;
import static dev.jsse.Fixtures.refusal;
import static dev.jsse.PeerRefusedException.Reason.INVALID;
import static dev.jsse.PeerRefusedException.Reason.PIN;
import static dev.jsse.PeerRefusedException.Reason.REVOCATION_UNKNOWN;
import static dev.jsse.PeerRefusedException.Reason.REVOKED;
import static dev.jsse.PeerRefusedException.Reason.UNTRUSTED;
import static dev.jsse.PeerRefusedException.Reason.VALIDITY;
import static dev.jsse.TestCrl.crl;
import static dev.jsse.TestPki.alone;
import static dev.jsse.TestPki.showing;
import static dev.jsse.TestPki.trusting;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.testing.CapturedLog;
import dev.jsse.testing.Handshake;
import dev.jsse.testing.OcspResponder;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import org.bouncycastle.asn1.x509.CRLReason;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralSubtree;
import org.bouncycastle.asn1.x509.NameConstraints;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A CA that is trusted beside its root is an intermediate CA below it, and an anchor's constraints hold. */
class TrustedIntermediateTest {

    private static final TestCertificate ROOT = TestCertificate.ca("Root");
    private static final TestCertificate ISSUING = ROOT.issue("Issuing").ca().build();
    private static final TestCertificate GOOD = ISSUING.localhost("good");
    private static final TestCertificate OLD = ROOT.issue("Old").ca().expired().build();
    private static final TestCertificate OF_OLD = OLD.localhost("of old");

    @Test
    void anIntermediateCaCanBeRevokedWhetherOrNotThePeerSendsIt() {
        TestCertificate lost = ROOT.issue("Lost").ca().build();
        TestCertificate peer = lost.localhost("peer");
        TestPki pki =
                trusting(ROOT, ISSUING, lost).withCrls(crl(ROOT, 1).revoking(lost), crl(ISSUING, 1), crl(lost, 1));
        assertThat(pki.warnings()).singleElement().asString().contains("'CN=Lost' was revoked");
        pki.admits(GOOD, alone(GOOD))
                .refuses(REVOKED, peer, "depends on 'CN=Lost'")
                .refuses(REVOKED, alone(peer));
    }

    @Test
    void aTrustedLeafIsCheckedBelowItsTrustedCa() {
        trusting(ISSUING, GOOD).withCrls(crl(ISSUING, 1).revoking(GOOD)).refuses(REVOKED, GOOD);
        trusting(ISSUING, GOOD).withCrls(crl(ROOT, 1)).admits(GOOD);
    }

    @Test
    void aRevocationOutlivesItsCrl() {
        TestCrl stale = crl(ROOT, 1).revoking(ISSUING).stale();
        for (TestPki pki : List.of(trusting(ROOT), trusting(ROOT, ISSUING))) {
            pki.withCrls(stale, crl(ISSUING, 1)).refuses(REVOKED, GOOD, "depends on 'CN=Issuing'");
        }
        trusting(ROOT, ISSUING).withCrls(stale, crl(ROOT, 2), crl(ISSUING, 1)).refuses(REVOKED, alone(GOOD));
    }

    @Test
    void aHoldOutlivesItsCrlUntilALaterOneIsThere() {
        TestCrl stale = crl(ROOT, 1).entry(ISSUING, CRLReason.certificateHold).stale();
        trusting(ROOT, ISSUING).withCrls(stale, crl(ISSUING, 1)).refuses(REVOKED, GOOD);
        trusting(ROOT, ISSUING).withCrls(stale, crl(ROOT, 2), crl(ISSUING, 1)).admits(GOOD);
    }

    @Test
    void aStaleCrlForAnIntermediateCaCountsAsWithTheRootAlone() {
        for (TestPki pki : List.of(trusting(ROOT), trusting(ROOT, ISSUING))) {
            pki.withCrls(crl(ISSUING, 1), crl(ROOT, 1).stale()).refuses(REVOCATION_UNKNOWN, GOOD, "stale since");
        }
        trusting(ROOT, ISSUING)
                .withCrls(crl(ISSUING, 1), crl(ROOT, 1).stale(), crl(ROOT, 2))
                .admits(GOOD, alone(GOOD));
        // This one is for other certificates, so the CRL for the issuing CA is missing.
        trusting(ROOT, ISSUING)
                .withCrls(crl(ISSUING, 1), crl(ROOT, 1).onlyAt("urn:test:other").stale())
                .admits(GOOD);
    }

    @Test
    void aMissingCrlForAnIntermediateCaOnlyWarns() {
        TestPki pki = trusting(ROOT, ISSUING).withCrls(crl(ISSUING, 1));
        assertThat(pki.warnings()).anyMatch(text -> text.contains("'CN=Issuing' can't be checked for revocation"));
        pki.admits(GOOD, alone(GOOD)).refuses(REVOCATION_UNKNOWN, ROOT.localhost("direct"));
        assertThat(trusting(ROOT, ISSUING)
                        .withCrls(crl(ISSUING, 1), crl(ROOT, 1))
                        .warnings())
                .isEmpty();
    }

    @Test
    void theResponderOfAnIntermediateCaCountsAsWithTheRootAlone() {
        try (OcspResponder responder = new OcspResponder(ROOT)) {
            TestCertificate online =
                    ROOT.issue("Online").ca().ocsp(responder.url()).build();
            TestCertificate peer = online.localhost("peer");
            TestPki pki = trusting(ROOT, online).withCrls(crl(online, 1)).ocsp(OcspMode.HARD_FAIL);
            pki.admits(peer);
            responder.failing = true;
            pki.refuses(REVOCATION_UNKNOWN, peer, "'CN=Online'", "TRY_LATER").refuses(REVOCATION_UNKNOWN, alone(peer));
            trusting(ROOT).withCrls(crl(online, 1)).ocsp(OcspMode.HARD_FAIL).refuses(REVOCATION_UNKNOWN, peer);
            TestPki soft = trusting(ROOT, online).ocsp(OcspMode.SOFT_FAIL);
            assertThat(CapturedLog.warningsOf(() -> soft.admits(peer)))
                    .filteredOn(warning -> warning.startsWith("trustManagers.revocation"))
                    .singleElement()
                    .asString()
                    .contains("'CN=Online' can't be checked", "TRY_LATER");
            responder.failing = false;
            responder.revoked.add(online.certificate().getSerialNumber());
            pki.refuses(REVOKED, peer).refuses(REVOKED, alone(peer));
        }
    }

    @Test
    void hardFailRefusesAnIntermediateCaWhoseResponderIsDownButNotOneThatNamesNone() {
        TestCertificate online;
        try (OcspResponder responder = new OcspResponder(ROOT)) {
            online = ROOT.issue("Online").ca().ocsp(responder.url()).build();
        }
        trusting(ROOT, online, ISSUING)
                .withCrls(crl(online, 1), crl(ISSUING, 1))
                .ocsp(OcspMode.HARD_FAIL)
                .admits(GOOD)
                .refuses(REVOCATION_UNKNOWN, online.localhost("peer"), "'CN=Online'", "ConnectException");
    }

    @Test
    void theDatesOfAnIntermediateCaCountAndThoseOfTheTopmostAnchorDoNot() {
        trusting(ROOT, ISSUING, OLD)
                .admits(GOOD)
                .refuses(VALIDITY, OF_OLD, "depends on 'CN=Old', which has expired")
                .refuses(VALIDITY, alone(OF_OLD));
        trusting(OLD).admits(OF_OLD);
    }

    @Test
    void aValidReissuedCertificateServesFromTheStoreOrFromThePeer() {
        TestCertificate renewed = ROOT.issue("Old").ca().keys(OLD.keys()).build();
        trusting(ROOT, OLD, renewed).admits(OF_OLD, alone(OF_OLD));
        trusting(ROOT, OLD).withCrls(crl(OLD, 1)).admits(renewed.localhost("sends the twin"));
        trusting(ROOT, OLD, renewed)
                .withCrls(crl(OLD, 1), crl(ROOT, 1).revoking(renewed))
                .refuses(REVOKED, OF_OLD);
    }

    @Test
    void crossCertificatesTakeNoTrustAway() {
        TestCertificate other = TestCertificate.ca("Other");
        TestCertificate peer = other.localhost("peer");
        trusting(ROOT, ROOT.issue("Other").ca().keys(other.keys()).expired().build(), other)
                .admits(peer);
        trusting(
                        ROOT.issue("Other").ca().keys(other.keys()).build(),
                        other.issue("Root").ca().keys(ROOT.keys()).build())
                .admits(peer, GOOD);
    }

    @Test
    void aPinOfTheRootMatchesThroughAnIntermediateCaThatItSigned() {
        TestCertificate impostor =
                TestCertificate.ca("Root").issue("Impostor").ca().build();
        trusting(ROOT, ISSUING, impostor).pin(ROOT).admits(GOOD, alone(GOOD)).refuses(PIN, impostor.localhost("peer"));
        trusting(ROOT, ISSUING).pin(ISSUING).admits(GOOD).refuses(PIN, ROOT.localhost("direct"));
    }

    @Test
    void aTrustedLeafCannotVouchForARefusedCa() throws SSLException {
        TestCertificate leaf = TestCertificate.selfSigned("leaf").build();
        TestCertificate vouched = leaf.issue("Old").ca().keys(OLD.keys()).build();
        SSLContext client = trusting(ROOT, OLD, leaf).parameters().createSSLContext();
        refusal(
                VALIDITY,
                () -> Handshake.between(client, showing(OF_OLD, List.of(OF_OLD.certificate(), vouched.certificate()))));
        assertThat(Handshake.between(client, showing(leaf)).serverName()).isEqualTo("leaf");
    }

    /** That algorithm takes any certificate with a trusted one's names and key for it, and checks no signature. */
    @Test
    void aHomeMadeReissuedCertificateDoesNotServeForAnExpiredLeafUnderSunX509() {
        TestCertificate lapsed = ROOT.issue("peer").expired().build();
        TestPki pki = trusting(ROOT, lapsed);
        pki.parameters().getTrustManagers().setAlgorithm("SunX509");

        pki.admits(ROOT.issue("peer").keys(lapsed.keys()).build())
                .refuses(
                        UNTRUSTED,
                        alone(TestCertificate.ca("Root")
                                .issue("peer")
                                .keys(lapsed.keys())
                                .build()));
    }

    @Test
    void theNameConstraintsOfRootAndIntermediateCaHold() {
        TestCertificate narrowRoot = constrained(TestCertificate.ca("Narrow root"));
        TestCertificate narrow = constrained(ROOT.issue("Narrow").ca().build());
        TestCertificate wide = narrowRoot.issue("wide").ca().build();
        assertConstrained(trusting(narrowRoot), narrowRoot);
        assertConstrained(trusting(narrowRoot), wide);
        assertConstrained(trusting(narrowRoot, wide), wide);
        assertConstrained(trusting(ROOT, narrow), narrow);
        assertConstrained(trusting(narrow), narrow);
    }

    @Test
    void aCommonNameIsConstrainedWhereItMayStandForAHost() throws SSLException {
        TestCertificate narrow = constrained(TestCertificate.ca("Narrow"));
        TestPki pki = trusting(narrow)
                .admits(narrow.issue("a.corp.test").build())
                .refuses(INVALID, narrow.issue("a.elsewhere.test").build());
        SSLContext ours = pki.parameters().createSSLContext();
        TestCertificate person = narrow.issue("alice").build();
        assertThat(Handshake.between(showing(person), ours).clientName()).isEqualTo("alice");
        refusal(INVALID, () -> Handshake.between(ours, showing(person)));
    }

    @Test
    void aReloadNoticesAChangeInTheJvmsTrust(@TempDir Path folder) throws IOException {
        TestCertificate other = TestCertificate.ca("Other");
        Path cacerts = replace(folder, 1, ROOT);
        System.setProperty("javax.net.ssl.trustStore", cacerts.toString());
        try (TlsContext tls = new SSLContextParameters().open()) {
            SSLContext client = tls.client().sslContext();
            SSLContext server = showing(GOOD);
            assertThat(Handshake.between(client, server).serverName()).isEqualTo("good");
            replace(folder, 2, ROOT);
            assertThat(tls.reload()).isFalse();

            replace(folder, 3);
            assertError(tls::reload, "trustManagers", "no certificate");
            assertThat(refusal(
                            UNTRUSTED, () -> Handshake.between(new SSLContextParameters().createSSLContext(), server)))
                    .contains("javax.net.ssl.trustStore");

            replace(folder, 4, other);
            assertThat(tls.reload()).isTrue();
            refusal(UNTRUSTED, () -> Handshake.between(client, server));
            assertThat(Handshake.between(client, showing(other.localhost("new")))
                            .serverName())
                    .isEqualTo("new");
        } finally {
            System.clearProperty("javax.net.ssl.trustStore");
        }
    }

    /** The JDK reads its store again only if the file's time has changed. */
    private static Path replace(Path folder, int version, TestCertificate... anchors) throws IOException {
        Path file = TestFiles.write(folder.resolve("cacerts"), TestFiles.trustStore("JKS", anchors));
        return Files.setLastModifiedTime(file, FileTime.fromMillis(version * 10_000L));
    }

    private static void assertConstrained(TestPki pki, TestCertificate ca) {
        pki.admits(ca.issue("inside").names("a.corp.test").build())
                .refuses(INVALID, ca.issue("outside").names("a.elsewhere.test").build(), "name constraints")
                .refuses(
                        INVALID,
                        ca.issue("excluded")
                                .names("a.corp.test", "a.vault.corp.test")
                                .build());
    }

    private static TestCertificate constrained(TestCertificate ca) {
        return TestPki.with(
                ca, Extension.nameConstraints, new NameConstraints(subtree("corp.test"), subtree("vault.corp.test")));
    }

    private static GeneralSubtree[] subtree(String domain) {
        return new GeneralSubtree[] {new GeneralSubtree(new GeneralName(GeneralName.dNSName, domain))};
    }
}
