package dev.jsse;

import static dev.jsse.HandshakeFailure.Reason.REVOCATION_UNKNOWN;
import static dev.jsse.TestCrl.crl;
import static dev.jsse.TestPki.trusting;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.testing.Failures;
import dev.jsse.testing.ForkedJvm;
import dev.jsse.testing.Handshake;
import dev.jsse.testing.OcspResponder;
import dev.jsse.testing.TestCertificate;
import java.util.List;
import javax.net.ssl.SSLException;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The fix for an unknown revocation status names only what would help. */
class UnknownStatusFixTest {

    private static final String PROPERTY = "com.sun.net.ssl.checkRevocation";
    private static final TestCertificate ROOT = TestCertificate.ca("Root");
    private static final TestCertificate PEER = ROOT.localhost("peer");

    @Test
    void onlyACrlMendsAStaleCrlOrTheLackOfAResponder() {
        trusting(ROOT).withCrls(crl(ROOT, 1)).ocsp(OcspMode.HARD_FAIL).admits(PEER);
        for (TestPki pki : new TestPki[] {
            trusting(ROOT).withCrls(crl(ROOT, 1).stale()).ocsp(OcspMode.SOFT_FAIL),
            trusting(ROOT).ocsp(OcspMode.HARD_FAIL)
        }) {
            assertThat(failure(pki, PEER).fix())
                    .contains("trustManagers.revocation.crls")
                    .doesNotContain("responder");
        }
    }

    @Test
    void noCrlMendsAResponderThatIsDown() {
        TestPki pki = trusting(ROOT).withCrls(crl(ROOT, 1)).ocsp(OcspMode.HARD_FAIL);
        TestCertificate online;
        try (OcspResponder responder = new OcspResponder(ROOT)) {
            online = ROOT.issue("online").ocsp(responder.url()).build();
            pki.admits(online);
        }
        assertThat(failure(pki, online).fix()).contains("responder").doesNotContain("CRL");
    }

    /** The JDK reads the property once. */
    @Test
    @Tag("slow")
    void theJvmsOwnCheckIsNamed() throws Exception {
        trusting(ROOT).withCrls(crl(ROOT, 1)).admits(PEER);
        ForkedJvm.run(List.of("-D" + PROPERTY + "=true"), UnknownStatusFixTest.class)
                .assertSucceeded();
    }

    public static void main(String[] arguments) {
        // A chain that is out of order goes to the JDK's path builder, which gives no reason.
        for (TestCertificate peer : new TestCertificate[] {PEER, TestPki.sending(PEER, TestCertificate.ca("Stray"))}) {
            HandshakeFailure failure = failure(trusting(ROOT).withCrls(crl(ROOT, 1)), peer);
            assertThat(failure.toString()).contains(PROPERTY);
            assertThat(failure.fix()).contains("Remove that property").doesNotContain("issued again");
        }
    }

    private static HandshakeFailure failure(TestPki pki, TestCertificate peer) {
        try (TlsContext context = pki.parameters().open()) {
            Failures failures = Failures.of(context);
            assertThatThrownBy(() -> Handshake.between(context.client().sslContext(), TestPki.showing(peer)))
                    .isInstanceOf(SSLException.class);
            return failures.next(REVOCATION_UNKNOWN);
        }
    }
}
