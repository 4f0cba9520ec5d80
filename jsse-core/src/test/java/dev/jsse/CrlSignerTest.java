package dev.jsse;

import static dev.jsse.PeerRefusedException.Reason.REVOCATION_UNKNOWN;
import static dev.jsse.PeerRefusedException.Reason.REVOKED;
import static dev.jsse.TestCrl.crl;
import static dev.jsse.TestPki.sending;
import static dev.jsse.TestPki.trusting;
import static dev.jsse.TestPki.with;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.testing.TestCertificate;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.KeyUsage;
import org.junit.jupiter.api.Test;

/** Which keys may sign a CRL that clears a peer. */
class CrlSignerTest {

    private static final TestCertificate ROOT = TestCertificate.ca("Root");
    private static final TestCertificate CA = ROOT.issue("CA").ca().build();
    private static final TestCertificate NEW_KEY = CA.issue("CA").ca().build();
    private static final TestCertificate CRL_KEY = using(CA.issue("CA").build(), KeyUsage.cRLSign);
    private static final TestCertificate GOOD = CA.localhost("good");
    private static final TestCertificate BAD = CA.localhost("bad");

    @Test
    void aRootWithoutCrlSignClearsNobodyButStillRevokes() {
        TestCertificate good = ROOT.localhost("good");
        TestCertificate bad = ROOT.localhost("bad");
        TestCrl crl = crl(ROOT, 1).revoking(bad);
        TestPki allowed =
                trusting(using(ROOT, KeyUsage.keyCertSign | KeyUsage.cRLSign)).withCrls(crl);
        assertThat(allowed.admits(good).warnings()).isEmpty();
        TestPki lacking = trusting(using(ROOT, KeyUsage.keyCertSign)).withCrls(crl);
        lacking.refuses(REVOCATION_UNKNOWN, good, "lacks cRLSign").refuses(REVOKED, bad);
        assertThat(lacking.warnings()).singleElement().asString().contains("lacks cRLSign", "clears nobody");
    }

    @Test
    void aSentCaWithoutCrlSignClearsNobody() {
        trusting(ROOT)
                .withCrls(crl(ROOT, 1), crl(CA, 1))
                .admits(GOOD)
                .refuses(REVOCATION_UNKNOWN, using(CA, KeyUsage.keyCertSign).localhost("below"), "lacks cRLSign");
    }

    @Test
    void afterARolloverEitherKeySpeaksForThePeersOfTheNewOne() {
        TestCertificate good = NEW_KEY.localhost("good");
        TestCertificate bad = NEW_KEY.localhost("bad");
        for (TestCertificate signer : new TestCertificate[] {CA, NEW_KEY}) {
            trusting(ROOT)
                    .withCrls(crl(ROOT, 1), crl(signer, 1).revoking(bad))
                    .admits(good)
                    .refuses(REVOKED, bad);
        }
    }

    @Test
    void aSelfIssuedKeySpeaksFromTheTrustStoreOrFromThePeer() {
        for (TestCertificate signer : new TestCertificate[] {NEW_KEY, CRL_KEY}) {
            TestCrl[] crls = {crl(ROOT, 1), crl(signer, 1).revoking(BAD)};
            trusting(ROOT, signer).withCrls(crls).admits(GOOD).refuses(REVOKED, BAD);
            trusting(ROOT, CA, signer).withCrls(crls).admits(GOOD).refuses(REVOKED, BAD);
            trusting(ROOT)
                    .withCrls(crls)
                    .admits(sending(GOOD, CA, signer))
                    .refuses(REVOKED, sending(BAD, CA, signer))
                    .refuses(REVOCATION_UNKNOWN, BAD);
        }
    }

    @Test
    void aSecondRolloverCountsThroughTheFirst() {
        TestCertificate third = NEW_KEY.issue("CA").ca().build();
        trusting(ROOT)
                .withCrls(crl(ROOT, 1), crl(third, 1))
                .admits(sending(GOOD, CA, third, NEW_KEY))
                .refuses(REVOCATION_UNKNOWN, sending(GOOD, CA, third));
    }

    @Test
    void aSentKeyMustBeTheCasOwnAndFit() {
        for (TestCertificate unfit : new TestCertificate[] {
            TestCertificate.ca("CA"),
            CRL_KEY.issue("CA").ca().build(),
            CA.issue("CA").build(),
            CA.issue("CA").ca().expired().build(),
            using(CA.issue("CA").build(), KeyUsage.digitalSignature)
        }) {
            trusting(ROOT)
                    .withCrls(crl(ROOT, 1), crl(unfit, 1))
                    .refuses(REVOCATION_UNKNOWN, sending(GOOD, CA, unfit, CRL_KEY));
        }
        trusting(ROOT)
                .withCrls(
                        crl(ROOT, 1),
                        crl(CRL_KEY, 1),
                        crl(CA, 1).onlyAt("urn:test:keys").revoking(CRL_KEY))
                .refuses(REVOCATION_UNKNOWN, sending(GOOD, CA, CRL_KEY));
    }

    private static TestCertificate using(TestCertificate certificate, int usage) {
        return with(certificate, Extension.keyUsage, new KeyUsage(usage));
    }
}
