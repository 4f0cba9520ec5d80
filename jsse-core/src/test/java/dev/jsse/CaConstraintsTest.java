package dev.jsse;

import static dev.jsse.PeerRefusedException.Reason.INVALID;
import static dev.jsse.TestPki.trusting;
import static dev.jsse.TestPki.with;

import dev.jsse.testing.TestCertificate;
import java.math.BigInteger;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.DERNull;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.CertificatePolicies;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.PolicyConstraints;
import org.bouncycastle.asn1.x509.PolicyInformation;
import org.junit.jupiter.api.Test;

/** An intermediate CA gains no rights by standing in the trust store. */
class CaConstraintsTest {

    private static final TestCertificate ROOT = TestCertificate.ca("Root");

    @Test
    void itsPathLengthHolds() {
        TestCertificate ca = withPathLength(ROOT.issue("CA"), 0);
        TestCertificate sub = ca.issue("Sub").ca().build();
        TestCertificate deep = sub.localhost("deep");
        TestCertificate[] good = {
            ca.localhost("direct"), ca.issue("CA").ca().build().localhost("rolled over")
        };
        trusting(ROOT).admits(good).refuses(INVALID, deep);
        trusting(ROOT, ca).admits(good).refuses(INVALID, deep, "'CN=CA', which has a path length constraint of 0");
        trusting(ROOT, ca, sub).refuses(INVALID, TestPki.alone(deep), "path length");
        trusting(ca).admits(good).refuses(INVALID, deep, "path length");
    }

    @Test
    void aPathWithinTheLengthIsAdmitted() {
        TestCertificate ca = withPathLength(ROOT.issue("CA"), 1);
        TestCertificate deep = ca.issue("Sub").ca().build().localhost("deep");
        trusting(ROOT, ca).admits(deep);
        trusting(ca).admits(deep);
    }

    @Test
    void thePathLengthOfARootDoesNotCount() {
        TestCertificate root = withPathLength(TestCertificate.selfSigned("Root"), 0);
        TestCertificate ca = root.issue("CA").ca().build();
        trusting(root).admits(ca.localhost("below"));
        trusting(root, ca).admits(ca.localhost("below"));
    }

    @Test
    void itsPolicyConstraintsHold() {
        TestCertificate lenient = withPolicy(ROOT.issue("CA").ca().build(), "1.2.3");
        TestCertificate ca = with(lenient, Extension.policyConstraints, new PolicyConstraints(BigInteger.ZERO, null));
        TestCertificate other = withPolicy(ca.localhost("other"), "1.2.4");
        for (TestPki pki : new TestPki[] {trusting(ROOT), trusting(ROOT, ca)}) {
            pki.admits(withPolicy(ca.localhost("good"), "1.2.3"))
                    .refuses(INVALID, other, "policy")
                    .refuses(INVALID, ca.localhost("none"), "policy");
        }
        trusting(ROOT, lenient).admits(TestPki.alone(other));
    }

    @Test
    void aCriticalExtensionThatIsNotUnderstoodRefuses() {
        TestCertificate plain = ROOT.issue("CA").ca().build();
        ASN1ObjectIdentifier unknown = new ASN1ObjectIdentifier("1.2.3.4");
        TestCertificate peer = TestPki.alone(plain.localhost("below"));
        trusting(ROOT, with(plain, unknown, false, DERNull.INSTANCE)).admits(peer);
        trusting(ROOT, with(plain, unknown, true, DERNull.INSTANCE)).refuses(INVALID, peer, "critical extension");
    }

    private static TestCertificate withPathLength(TestCertificate.Builder ca, int length) {
        return with(ca.build(), Extension.basicConstraints, new BasicConstraints(length));
    }

    private static TestCertificate withPolicy(TestCertificate certificate, String policy) {
        return with(
                certificate,
                Extension.certificatePolicies,
                new CertificatePolicies(new PolicyInformation(new ASN1ObjectIdentifier(policy))));
    }
}
