package dev.jsse;

import static dev.jsse.PeerRefusedException.Reason.REVOCATION_UNKNOWN;
import static dev.jsse.PeerRefusedException.Reason.REVOKED;
import static dev.jsse.TestCrl.crl;
import static dev.jsse.TestPki.trusting;
import static dev.jsse.TestPki.withCrlIssuer;
import static org.bouncycastle.asn1.x509.CRLReason.certificateHold;
import static org.bouncycastle.asn1.x509.CRLReason.removeFromCRL;

import dev.jsse.testing.OcspResponder;
import dev.jsse.testing.TestCertificate;
import java.security.Security;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.KeyUsage;
import org.bouncycastle.asn1.x509.ReasonFlags;
import org.bouncycastle.jce.provider.BouncyCastleProvider;
import org.junit.jupiter.api.Test;

/** Any CRL can name a peer, and only those that are meant for it can clear it. */
class CrlTest {

    private static final int COMPROMISE =
            ReasonFlags.keyCompromise | ReasonFlags.cACompromise | ReasonFlags.aACompromise;
    private static final int ROUTINE = ReasonFlags.affiliationChanged
            | ReasonFlags.superseded
            | ReasonFlags.cessationOfOperation
            | ReasonFlags.certificateHold
            | ReasonFlags.privilegeWithdrawn;

    private static final TestCertificate ROOT = TestCertificate.ca("Root");
    private static final TestCertificate ISSUING = ROOT.issue("Issuing").ca().build();
    private static final TestCertificate GOOD = ROOT.localhost("good");
    private static final TestCertificate BAD = ROOT.localhost("bad");

    @Test
    void aDeltaAddsToItsBase() {
        TestCertificate earlier = ROOT.localhost("earlier");
        trusting(ROOT)
                .withCrls(
                        crl(ROOT, 10).revoking(earlier),
                        crl(ROOT, 11).deltaOf(10).revoking(BAD))
                .admits(GOOD)
                .refuses(REVOKED, BAD, "the delta CRL of 'CN=Root'")
                .refuses(REVOKED, earlier);
    }

    @Test
    void aStaleDeltaKeepsItsRevocationsUntilALaterCrlIsThere() {
        TestCrl delta = crl(ROOT, 11).deltaOf(10).entry(BAD, certificateHold).stale();
        trusting(ROOT).withCrls(crl(ROOT, 10), delta).admits(GOOD).refuses(REVOKED, BAD);
        trusting(ROOT).withCrls(crl(ROOT, 12), delta).admits(BAD);
    }

    @Test
    void aDeltaLiftsAHoldAndNothingElse() {
        TestCrl base = crl(ROOT, 10).entry(GOOD, certificateHold).revoking(BAD);
        TestCrl lifting = crl(ROOT, 11).deltaOf(10).entry(GOOD, removeFromCRL).entry(BAD, removeFromCRL);
        trusting(ROOT).withCrls(base, lifting).admits(GOOD).refuses(REVOKED, BAD);
        trusting(ROOT)
                .withCrls(base, lifting, crl(ROOT, 12).deltaOf(10).entry(GOOD, certificateHold))
                .refuses(REVOKED, GOOD);
    }

    @Test
    void onlyACurrentLaterDeltaOfThatBaseLiftsAHold() {
        for (TestCrl unfit : new TestCrl[] {
            crl(ROOT, 11).deltaOf(10).stale(),
            crl(ROOT, 9).deltaOf(8),
            crl(ROOT, 13).deltaOf(12),
            crl(ROOT, 11).deltaOf(10).onlyAt("urn:test:a"),
            crl(ROOT, 11).deltaOf(10).signedBy(ISSUING.signer())
        }) {
            trusting(ROOT)
                    .withCrls(crl(ROOT, 10).entry(BAD, certificateHold), unfit.entry(BAD, removeFromCRL))
                    .admits(GOOD)
                    .refuses(REVOKED, BAD);
        }
    }

    @Test
    void crlsForSomeReasonsCoverBetweenThem() {
        TestCrl compromise = crl(ROOT, 1).onlyReasons(COMPROMISE).revoking(BAD);
        trusting(ROOT).withCrls(compromise, crl(ROOT, 2)).admits(GOOD).refuses(REVOKED, BAD);
        trusting(ROOT)
                .withCrls(compromise, crl(ROOT, 2).onlyReasons(ROUTINE))
                .admits(GOOD)
                .refuses(REVOKED, BAD);
        trusting(ROOT).withCrls(compromise).refuses(REVOCATION_UNKNOWN, GOOD, "limited to some reasons");
        trusting(ROOT)
                .withCrls(compromise, crl(ROOT, 2).onlyReasons(ROUTINE).stale())
                .refuses(REVOCATION_UNKNOWN, GOOD, "stale since");
    }

    @Test
    void aCrlForOnePointCoversOnlyItsOwnButCanNameAny() {
        TestCertificate inA = ROOT.issue("in a").crlAt("urn:test:a").build();
        TestCertificate inB = ROOT.issue("in b").crlAt("urn:test:b").build();
        TestCrl a = crl(ROOT, 1).onlyAt("urn:test:a").revoking(BAD);
        trusting(ROOT)
                .withCrls(a)
                .admits(inA)
                .refuses(REVOCATION_UNKNOWN, inB, "published at [urn:test:b]")
                .refuses(REVOCATION_UNKNOWN, GOOD, "limited to other certificates");
        trusting(ROOT).withCrls(a, crl(ROOT, 2)).admits(inB, GOOD).refuses(REVOKED, BAD);
    }

    @Test
    void anUnknownCriticalExtensionOnAnyEntryClearsNobody() {
        ASN1ObjectIdentifier unknown = new ASN1ObjectIdentifier("1.2.3.4");
        TestCertificate below = ISSUING.localhost("below");
        TestCertificate listed = ISSUING.localhost("listed");
        TestCrl partial = crl(ISSUING, 1).onlyCas();
        trusting(ROOT)
                .withCrls(crl(ROOT, 1), partial, crl(ISSUING, 2).revoking(listed, unknown, false))
                .admits(below);
        TestCrl critical = crl(ISSUING, 2).revoking(listed, unknown, true);
        trusting(ROOT)
                .withCrls(crl(ROOT, 1), partial, critical)
                .refuses(REVOCATION_UNKNOWN, below, "unknown critical extension 1.2.3.4 on an entry")
                .refuses(REVOKED, listed);
    }

    @Test
    void aCrlOfCasCoversNoLeaf() {
        trusting(ROOT)
                .withCrls(crl(ROOT, 1).onlyCas(), crl(ISSUING, 1))
                .admits(ISSUING.localhost("below"))
                .refuses(REVOCATION_UNKNOWN, GOOD);
    }

    @Test
    void eitherKeyOfACaCanNameTheOthersPeers() {
        TestCertificate newRoot = TestCertificate.ca("Root");
        TestCertificate newBad = newRoot.localhost("new bad");
        trusting(ROOT, newRoot)
                .withCrls(crl(ROOT, 1).revoking(newBad), crl(newRoot, 2).revoking(BAD))
                .admits(GOOD, newRoot.localhost("new good"))
                .refuses(REVOKED, BAD)
                .refuses(REVOKED, newBad);
    }

    @Test
    void theOtherKeyClearsOnlyUnderTheSameRoot() {
        TestCertificate below = ISSUING.localhost("below");
        TestCertificate rekeyed = ROOT.issue("Issuing").ca().build();
        TestCertificate namesake = TestCertificate.ca("Issuing");
        trusting(ROOT, ISSUING, rekeyed).withCrls(crl(rekeyed, 1)).admits(below);
        trusting(ROOT, ISSUING, namesake)
                .withCrls(crl(namesake, 1))
                .refuses(REVOCATION_UNKNOWN, below, "not signed with the key that issued");
    }

    @Test
    void anIndirectCrlCoversThoseThatNameItsSigner() {
        TestCertificate good = withCrlIssuer(ROOT, ISSUING.localhost("good"));
        TestCertificate bad = withCrlIssuer(ROOT, ISSUING.localhost("bad"));
        // The first entry has good's number, but belongs to the root.
        TestCrl byRoot = crl(ROOT, 1).indirect().revoking(good).revokingForItsCa(bad);
        trusting(ROOT)
                .withCrls(byRoot)
                .admits(good)
                .refuses(REVOKED, bad)
                .refuses(REVOCATION_UNKNOWN, ISSUING.localhost("names none"));
        trusting(ROOT).withCrls(byRoot, crl(ISSUING, 2)).admits(good).refuses(REVOKED, bad);
        trusting(ROOT).withCrls(crl(ROOT, 1)).refuses(REVOCATION_UNKNOWN, good);
    }

    @Test
    void aSignerOfCrlsMustBeTrustedAndFit() {
        TestCertificate signer = ROOT.issue("Signer").build();
        TestCertificate good = withCrlIssuer(signer, GOOD);
        TestCertificate bad = withCrlIssuer(signer, BAD);
        TestCrl signed = crl(signer, 1).indirect().revokingForItsCa(bad);
        trusting(ROOT, signer).withCrls(signed).admits(good).refuses(REVOKED, bad);
        trusting(ROOT).withCrls(signed).refuses(REVOCATION_UNKNOWN, good, "Put its signer's there");
        trusting(ROOT, ROOT.issue("Signer").keys(signer.keys()).expired().build())
                .withCrls(signed)
                .refuses(REVOCATION_UNKNOWN, good);
        trusting(ROOT, TestPki.with(signer, Extension.keyUsage, new KeyUsage(KeyUsage.digitalSignature)))
                .withCrls(signed)
                .refuses(REVOCATION_UNKNOWN, good);
        trusting(ROOT, signer)
                .withCrls(signed, crl(ROOT, 1).onlyAt("urn:test:signers").revoking(signer))
                .refuses(REVOCATION_UNKNOWN, good);
    }

    @Test
    void bouncyCastleAsTheFirstProviderChangesNoVerdict() {
        TestCertificate indirect = withCrlIssuer(ROOT, ISSUING.localhost("indirect"));
        try (OcspResponder responder = new OcspResponder(ROOT)) {
            TestCertificate online = ROOT.issue("online").ocsp(responder.url()).build();
            TestCertificate lost = ROOT.issue("lost").ocsp(responder.url()).build();
            responder.revoked.add(lost.certificate().getSerialNumber());
            Security.insertProviderAt(new BouncyCastleProvider(), 1);
            trusting(ROOT)
                    .withCrls(
                            crl(ROOT, 1).revoking(BAD),
                            crl(ROOT, 2),
                            crl(ROOT, 3).indirect().revokingForItsCa(indirect))
                    .admits(GOOD)
                    .refuses(REVOKED, BAD)
                    .refuses(REVOKED, indirect)
                    .refuses(
                            PeerRefusedException.Reason.UNTRUSTED,
                            TestCertificate.ca("Root").localhost("namesake"));
            trusting(ROOT).ocsp(OcspMode.HARD_FAIL).admits(online).refuses(REVOKED, lost);
        } finally {
            Security.removeProvider(BouncyCastleProvider.PROVIDER_NAME);
        }
    }
}
