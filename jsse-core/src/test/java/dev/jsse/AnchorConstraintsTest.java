package dev.jsse;

import static dev.jsse.Fixtures.engine;
import static dev.jsse.Fixtures.refusal;
import static dev.jsse.PeerRefusedException.Reason.INVALID;
import static dev.jsse.TestPki.showing;
import static dev.jsse.TestPki.trusting;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.testing.Handshake;
import dev.jsse.testing.TestCertificate;
import java.util.stream.Stream;
import javax.net.ssl.SSLException;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.DERUTF8String;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.asn1.x509.GeneralSubtree;
import org.bouncycastle.asn1.x509.NameConstraints;
import org.bouncycastle.asn1.x509.OtherName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A trusted CA's constraints hold for every host that its certificates can match, however they spell it. */
class AnchorConstraintsTest {

    private static final TestCertificate ROOT = TestCertificate.ca("Root");

    @ParameterizedTest
    @CsvSource({
        "*.corp.test, www.corp.test, *.elsewhere.test, www.elsewhere.test",
        "bücher.corp.test, xn--bcher-kva.corp.test, bücher.elsewhere.test, xn--bcher-kva.elsewhere.test",
        "www。corp。test, www.corp.test, www。elsewhere。test, www.elsewhere.test"
    })
    void aCommonNameInAnyFormThatMatchesAHost(String inside, String insideHost, String outside, String outsideHost)
            throws SSLException {
        TestCertificate ca = constrained(dns("corp.test"), null);

        assertThat(connect(ca, ca.issue(inside).build(), insideHost).serverName())
                .isEqualTo(inside);
        refusal(INVALID, () -> connect(ca, ca.issue(outside).build(), outsideHost));
    }

    @ParameterizedTest
    @CsvSource({"*.corp.test, www.corp.test", "v*.corp.test, video.corp.test"})
    void aWildcardDoesNotReachAnExcludedHost(String wildcard, String otherHost) throws SSLException {
        TestCertificate ca = constrained(null, dns("vault.corp.test"));
        TestCertificate server = ca.issue("server").names(wildcard).build();

        assertThat(connect(ca, server, otherHost).serverName()).isEqualTo("server");
        refusal(INVALID, () -> connect(ca, server, "vault.corp.test"));
    }

    @Test
    void aCaThatThePeerSendsIsHeldToTheSame() throws SSLException {
        TestCertificate sent = TestPki.with(
                ROOT.issue("Sent").ca().build(),
                Extension.nameConstraints,
                new NameConstraints(dns("corp.test"), null));

        assertThat(connect(ROOT, sent.issue("*.corp.test").build(), "www.corp.test")
                        .serverName())
                .isEqualTo("*.corp.test");
        refusal(INVALID, () -> connect(ROOT, sent.issue("*.elsewhere.test").build(), "www.elsewhere.test"));
    }

    @Test
    void aLeadingDotMeansTheNamesBelow() {
        TestCertificate only = constrained(dns(".corp.test"), null);
        trusting(only)
                .admits(named(only, "a.corp.test"), named(only, "A.b.Corp.test"))
                .refuses(INVALID, named(only, "corp.test"))
                .refuses(INVALID, named(only, "a.othercorp.test"));

        TestCertificate except = constrained(null, dns(".corp.test"));
        trusting(except).admits(named(except, "corp.test")).refuses(INVALID, named(except, "a.corp.test"));
    }

    @Test
    void anEmptyNameMeansEveryHost() {
        TestCertificate any = constrained(dns(""), null);
        trusting(any).admits(named(any, "a.corp.test"));

        TestCertificate none = constrained(null, dns(""));
        trusting(none).admits(named(none, "spiffe://corp.test/web")).refuses(INVALID, named(none, "a.corp.test"));
    }

    @Test
    void aKindOfNameThatCannotBeComparedIsRefused() {
        TestCertificate ca = constrained(new GeneralSubtree[] {new GeneralSubtree(principal("@corp.test"))}, null);
        TestCertificate person = TestPki.with(
                ca.issue("alice").build(),
                Extension.subjectAlternativeName,
                new GeneralNames(principal("alice@elsewhere.test")));

        trusting(ca).admits(named(ca, "a.corp.test")).refuses(INVALID, person, "name constraints");
    }

    private static Handshake connect(TestCertificate ca, TestCertificate server, String host) throws SSLException {
        SSLContextParameters client = trusting(ca).parameters();
        client.getClientParameters().setHostnameVerification(true);
        return Handshake.between(
                engine(client.createClientSSLContext(), host), showing(server).createSSLEngine());
    }

    private static TestCertificate named(TestCertificate ca, String name) {
        return ca.issue("A peer").names(name).build();
    }

    private static TestCertificate constrained(GeneralSubtree[] permitted, GeneralSubtree[] excluded) {
        return TestPki.with(ROOT, Extension.nameConstraints, new NameConstraints(permitted, excluded));
    }

    private static GeneralSubtree[] dns(String... domains) {
        return Stream.of(domains)
                .map(domain -> new GeneralSubtree(new GeneralName(GeneralName.dNSName, domain)))
                .toArray(GeneralSubtree[]::new);
    }

    /** Windows' user principal name. */
    private static GeneralName principal(String name) {
        return new GeneralName(
                GeneralName.otherName,
                new OtherName(new ASN1ObjectIdentifier("1.3.6.1.4.1.311.20.2.3"), new DERUTF8String(name)));
    }
}
