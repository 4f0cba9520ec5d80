package dev.jsse;

import static dev.jsse.Fixtures.CA;
import static dev.jsse.Fixtures.FOREIGN_CA;
import static dev.jsse.Fixtures.client;
import static dev.jsse.Fixtures.engine;
import static dev.jsse.Fixtures.refusal;
import static dev.jsse.TestPki.showing;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.PeerRefusedException.Reason;
import dev.jsse.testing.Handshake;
import dev.jsse.testing.TestCertificate;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.junit.jupiter.api.Test;

/** A refusal names the true cause, and gives only advice that helps. */
class RefusalMessageTest {

    private static final SSLContext CLIENT = client().createClientSSLContext();

    @Test
    void aCaThatWasMadeAnewIsToldFromAnUnknownOne() {
        assertThat(refused(Reason.UNTRUSTED, TestCertificate.ca("Our CA").localhost("peer")))
                .contains("same name", "different key")
                .doesNotContain("trusts only");
        assertThat(refused(Reason.UNTRUSTED, FOREIGN_CA.localhost("peer")))
                .contains("leads to 'CN=Foreign CA'", "whole chain")
                .doesNotContain("same name");
    }

    @Test
    void aWholeChainIsNotAskedForAgain() {
        assertThat(refused(Reason.UNTRUSTED, FOREIGN_CA.localhost("peer"), FOREIGN_CA))
                .contains("leads to 'CN=Foreign CA'")
                .doesNotContain("whole chain");
        assertThat(refused(Reason.UNTRUSTED, TestCertificate.selfSigned("own").build()))
                .contains("self-signed")
                .doesNotContain("whole chain");
    }

    @Test
    void aWrongIntermediateIsNamed() {
        TestCertificate issuing = CA.issue("Issuing").ca().build();
        assertThat(refused(
                        Reason.UNTRUSTED,
                        issuing.localhost("peer"),
                        CA.issue("Issuing").ca().build()))
                .contains("the 'CN=Issuing' that it sends along has a different key")
                .doesNotContain("trusts only");
    }

    @Test
    void whatIsMerelySentAlongIsNotBlamed() {
        TestCertificate expired = CA.issue("Unrelated").ca().expired().build();
        assertThat(refused(Reason.UNTRUSTED, FOREIGN_CA.localhost("peer"), expired))
                .contains("leads to 'CN=Foreign CA'")
                .doesNotContain("Unrelated");
        TestCertificate noCa = CA.issue("No CA").build();
        assertThat(refused(Reason.INVALID, noCa.localhost("peer"), expired, noCa))
                .contains("depends on 'CN=No CA'", "not a CA certificate");
    }

    @Test
    void aNameThatSeemsToMatchIsExplained() throws SSLException {
        assertThat(wrongHost("billing_api.test", named("billing_api.test"))).contains("underscore");
        assertThat(wrongHost("127.0.0.1", named("127.0.0.1"))).contains("as a DNS name", "IP:127.0.0.1");
        assertThat(wrongHost("127.0.0.1", CA.issue("127.0.0.1").build()))
                .contains("no subject alternative name")
                .doesNotContain("[]");
        assertThat(wrongHost("a.b.corp.test", named("*.corp.test"))).contains("one label");
        assertThat(connect("127.0.0.1", CA.localhost("peer")).serverName()).isEqualTo("peer");
    }

    private static TestCertificate named(String dnsName) {
        return TestPki.with(
                CA.issue("peer").build(),
                Extension.subjectAlternativeName,
                new GeneralNames(new GeneralName(GeneralName.dNSName, dnsName)));
    }

    private static String wrongHost(String host, TestCertificate server) {
        return refusal(Reason.HOST_NAME, () -> connect(host, server));
    }

    private static Handshake connect(String host, TestCertificate server) throws SSLException {
        return Handshake.between(engine(CLIENT, host), showing(server).createSSLEngine());
    }

    private static String refused(Reason reason, TestCertificate... sent) {
        SSLContext server = showing(
                sent[0], Stream.of(sent).map(TestCertificate::certificate).toList());
        return refusal(reason, () -> Handshake.between(CLIENT, server));
    }
}
