package dev.jsse;

import static dev.jsse.PeerRefusedException.Reason.REVOCATION_UNKNOWN;
import static dev.jsse.PeerRefusedException.Reason.REVOKED;
import static dev.jsse.TestCrl.list;
import static dev.jsse.TestPki.listedBy;
import static dev.jsse.TestPki.trusting;
import static org.bouncycastle.asn1.x509.CRLReason.certificateHold;
import static org.bouncycastle.asn1.x509.CRLReason.removeFromCRL;

import dev.jsse.testing.TestCertificate;
import java.security.Security;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.KeyUsage;
import org.bouncycastle.asn1.x509.ReasonFlags;
import org.bouncycastle.jce.provider.BouncyCastleProvider;
import org.junit.jupiter.api.Test;

/** Any list can name a peer, and only those that are meant for it can clear it. */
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
                .lists(
                        list(ROOT, 10).revoking(earlier),
                        list(ROOT, 11).deltaOf(10).revoking(BAD))
                .admits(GOOD)
                .refuses(REVOKED, BAD, "the delta CRL of 'CN=Root'")
                .refuses(REVOKED, earlier);
    }

    @Test
    void aStaleDeltaKeepsItsRevocationsUntilALaterListIsThere() {
        TestCrl delta = list(ROOT, 11).deltaOf(10).entry(BAD, certificateHold).stale();
        trusting(ROOT).lists(list(ROOT, 10), delta).admits(GOOD).refuses(REVOKED, BAD);
        trusting(ROOT).lists(list(ROOT, 12), delta).admits(BAD);
    }

    @Test
    void aDeltaLiftsAHoldAndNothingElse() {
        TestCrl base = list(ROOT, 10).entry(GOOD, certificateHold).revoking(BAD);
        TestCrl lifting = list(ROOT, 11).deltaOf(10).entry(GOOD, removeFromCRL).entry(BAD, removeFromCRL);
        trusting(ROOT).lists(base, lifting).admits(GOOD).refuses(REVOKED, BAD);
        trusting(ROOT)
                .lists(base, lifting, list(ROOT, 12).deltaOf(10).entry(GOOD, certificateHold))
                .refuses(REVOKED, GOOD);
    }

    @Test
    void onlyACurrentLaterDeltaOfThatBaseLiftsAHold() {
        for (TestCrl unfit : new TestCrl[] {
            list(ROOT, 11).deltaOf(10).stale(),
            list(ROOT, 9).deltaOf(8),
            list(ROOT, 13).deltaOf(12),
            list(ROOT, 11).deltaOf(10).onlyAt("urn:test:a"),
            list(ROOT, 11).deltaOf(10).signedBy(ISSUING.signer())
        }) {
            trusting(ROOT)
                    .lists(list(ROOT, 10).entry(BAD, certificateHold), unfit.entry(BAD, removeFromCRL))
                    .admits(GOOD)
                    .refuses(REVOKED, BAD);
        }
    }

    @Test
    void listsForSomeReasonsCoverBetweenThem() {
        TestCrl compromise = list(ROOT, 1).onlyReasons(COMPROMISE).revoking(BAD);
        trusting(ROOT).lists(compromise, list(ROOT, 2)).admits(GOOD).refuses(REVOKED, BAD);
        trusting(ROOT)
                .lists(compromise, list(ROOT, 2).onlyReasons(ROUTINE))
                .admits(GOOD)
                .refuses(REVOKED, BAD);
        trusting(ROOT).lists(compromise).refuses(REVOCATION_UNKNOWN, GOOD, "limited to some reasons");
        trusting(ROOT)
                .lists(compromise, list(ROOT, 2).onlyReasons(ROUTINE).stale())
                .refuses(REVOCATION_UNKNOWN, GOOD, "stale since");
    }

    @Test
    void aListForOnePointCoversOnlyItsOwnButCanNameAny() {
        TestCertificate inA = ROOT.issue("in a").crlAt("urn:test:a").build();
        TestCertificate inB = ROOT.issue("in b").crlAt("urn:test:b").build();
        TestCrl a = list(ROOT, 1).onlyAt("urn:test:a").revoking(BAD);
        trusting(ROOT)
                .lists(a)
                .admits(inA)
                .refuses(REVOCATION_UNKNOWN, inB, "published at [urn:test:b]")
                .refuses(REVOCATION_UNKNOWN, GOOD, "limited to other certificates");
        trusting(ROOT).lists(a, list(ROOT, 2)).admits(inB, GOOD).refuses(REVOKED, BAD);
    }

    @Test
    void aListOfCasCoversNoLeaf() {
        trusting(ROOT)
                .lists(list(ROOT, 1).onlyCas(), list(ISSUING, 1))
                .admits(ISSUING.localhost("below"))
                .refuses(REVOCATION_UNKNOWN, GOOD);
    }

    @Test
    void eitherKeyOfACaCanNameTheOthersPeers() {
        TestCertificate newRoot = TestCertificate.ca("Root");
        TestCertificate newBad = newRoot.localhost("new bad");
        trusting(ROOT, newRoot)
                .lists(list(ROOT, 1).revoking(newBad), list(newRoot, 2).revoking(BAD))
                .admits(GOOD, newRoot.localhost("new good"))
                .refuses(REVOKED, BAD)
                .refuses(REVOKED, newBad);
    }

    @Test
    void theOtherKeyClearsOnlyUnderTheSameRoot() {
        TestCertificate below = ISSUING.localhost("below");
        TestCertificate rekeyed = ROOT.issue("Issuing").ca().build();
        TestCertificate namesake = TestCertificate.ca("Issuing");
        trusting(ROOT, ISSUING, rekeyed).lists(list(rekeyed, 1)).admits(below);
        trusting(ROOT, ISSUING, namesake)
                .lists(list(namesake, 1))
                .refuses(REVOCATION_UNKNOWN, below, "not signed with the key that issued");
    }

    @Test
    void anIndirectListCoversThoseThatNameItsSigner() {
        TestCertificate good = listedBy(ROOT, ISSUING.localhost("good"));
        TestCertificate bad = listedBy(ROOT, ISSUING.localhost("bad"));
        // The first entry has good's number, but belongs to the root.
        TestCrl byRoot = list(ROOT, 1).indirect().revoking(good).revokingForItsCa(bad);
        trusting(ROOT)
                .lists(byRoot)
                .admits(good)
                .refuses(REVOKED, bad)
                .refuses(REVOCATION_UNKNOWN, ISSUING.localhost("names none"));
        trusting(ROOT).lists(byRoot, list(ISSUING, 2)).admits(good).refuses(REVOKED, bad);
        trusting(ROOT).lists(list(ROOT, 1)).refuses(REVOCATION_UNKNOWN, good);
    }

    @Test
    void aSignerOfListsMustBeTrustedAndFit() {
        TestCertificate signer = ROOT.issue("Signer").build();
        TestCertificate good = listedBy(signer, GOOD);
        TestCertificate bad = listedBy(signer, BAD);
        TestCrl signed = list(signer, 1).indirect().revokingForItsCa(bad);
        trusting(ROOT, signer).lists(signed).admits(good).refuses(REVOKED, bad);
        trusting(ROOT).lists(signed).refuses(REVOCATION_UNKNOWN, good, "Put its signer's there");
        trusting(ROOT, ROOT.issue("Signer").keys(signer.keys()).expired().build())
                .lists(signed)
                .refuses(REVOCATION_UNKNOWN, good);
        trusting(ROOT, TestPki.with(signer, Extension.keyUsage, new KeyUsage(KeyUsage.digitalSignature)))
                .lists(signed)
                .refuses(REVOCATION_UNKNOWN, good);
        trusting(ROOT, signer)
                .lists(signed, list(ROOT, 1).onlyAt("urn:test:signers").revoking(signer))
                .refuses(REVOCATION_UNKNOWN, good);
    }

    @Test
    void bouncyCastleAsTheFirstProviderChangesNoVerdict() {
        TestCertificate indirect = listedBy(ROOT, ISSUING.localhost("indirect"));
        try (OcspResponder responder = new OcspResponder(ROOT)) {
            TestCertificate online = ROOT.issue("online").ocsp(responder.url()).build();
            TestCertificate lost = ROOT.issue("lost").ocsp(responder.url()).build();
            responder.revoked.add(lost.certificate().getSerialNumber());
            Security.insertProviderAt(new BouncyCastleProvider(), 1);
            trusting(ROOT)
                    .lists(
                            list(ROOT, 1).revoking(BAD),
                            list(ROOT, 2),
                            list(ROOT, 3).indirect().revokingForItsCa(indirect))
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
