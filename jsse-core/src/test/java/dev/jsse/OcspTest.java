package dev.jsse;

import static dev.jsse.Fixtures.CA;
import static dev.jsse.Fixtures.FOREIGN_CA;
import static dev.jsse.Fixtures.refusal;
import static dev.jsse.PeerRefusedException.Reason.REVOCATION_UNKNOWN;
import static dev.jsse.PeerRefusedException.Reason.REVOKED;
import static dev.jsse.TestCrl.crl;
import static dev.jsse.TestPki.showing;
import static dev.jsse.TestPki.trusting;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.jsse.testing.ForkedJvm;
import dev.jsse.testing.Handshake;
import dev.jsse.testing.OcspResponder;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.Security;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.ExtendedSSLSession;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Which answers are kept, and which staples are believed. */
class OcspTest {

    private final OcspResponder responder = new OcspResponder(CA);
    private final TestCertificate good = CA.issue("good").ocsp(responder.url()).build();
    private final TestCertificate bad = CA.issue("bad").ocsp(responder.url()).build();

    OcspTest() {
        responder.revoked.add(bad.certificate().getSerialNumber());
    }

    @AfterEach
    void stopResponder() {
        responder.close();
    }

    @Test
    void aVerifiedAnswerIsKept() {
        responder.life = Duration.ofHours(1);
        TestPki pki = trusting(CA).ocsp(OcspMode.HARD_FAIL).admits(good).refuses(REVOKED, bad);
        responder.failing = true;
        pki.admits(good).refuses(REVOKED, bad);
        assertThat(responder.requests).hasValue(2);
    }

    @Test
    void anAnswerIsNotKeptPastItsNextUpdate() {
        responder.life = Duration.ofSeconds(2);
        TestPki pki = trusting(CA).ocsp(OcspMode.SOFT_FAIL).admits(good);
        responder.revoked.add(good.certificate().getSerialNumber());
        await().atMost(Duration.ofSeconds(30))
                .pollInterval(Duration.ofSeconds(1))
                .untilAsserted(() -> pki.refuses(REVOKED, good));
    }

    @Test
    void noFailureAndNoAnswerWithoutANextUpdateIsKept() {
        TestPki pki = trusting(CA).ocsp(OcspMode.SOFT_FAIL).admits(good);
        assertThat(responder.requests).hasValue(2);
        responder.life = Duration.ofHours(1);
        responder.signer = FOREIGN_CA;
        pki.refuses(REVOCATION_UNKNOWN, good);
        responder.signer = CA;
        responder.failing = true;
        pki.admits(bad);
        responder.failing = false;
        pki.admits(good).refuses(REVOKED, bad);
    }

    @Test
    void aLongRequestIsPostedAndOnlyHttpIsSpoken() {
        TestCertificate far =
                CA.issue("far").ocsp(responder.url() + "/" + "a".repeat(200)).build();
        trusting(CA)
                .ocsp(OcspMode.HARD_FAIL)
                .admits(far)
                .refuses(
                        REVOCATION_UNKNOWN,
                        CA.issue("odd").ocsp("urn:test:ocsp").build(),
                        "not an HTTP address");
    }

    @Test
    void withTheJdksNoncesEachHandshakeAsks() {
        responder.life = Duration.ofHours(1);
        System.setProperty("jdk.security.certpath.ocspNonce", "true");
        try {
            trusting(CA).ocsp(OcspMode.HARD_FAIL).admits(good).refuses(REVOKED, bad);
            assertThat(responder.requests).hasValue(4);
        } finally {
            System.clearProperty("jdk.security.certpath.ocspNonce");
        }
    }

    @Test
    void theJvmsOwnSwitchCanRefuseButNotAdmit() {
        TestCertificate listed = CA.issue("listed").ocsp(responder.url()).build();
        TestPki pki = trusting(CA).withCrls(crl(CA, 1).revoking(listed)).admits(bad);
        Security.setProperty("ocsp.enable", "true");
        try {
            pki.admits(good).refuses(REVOKED, listed, "CRL").refuses(REVOKED, bad, "ocsp.enable");
            responder.failing = true;
            pki.admits(good);
        } finally {
            Security.setProperty("ocsp.enable", "false");
        }
    }

    /** In a JVM of its own, since a security property can't be unset. */
    @Test
    @Tag("slow")
    void theJvmsOwnResponderBeatsTheCertificates() throws Exception {
        ForkedJvm.run(List.of(), WithOwnResponder.class).assertSucceeded();
    }

    static final class WithOwnResponder {

        public static void main(String[] unused) {
            try (OcspResponder named = new OcspResponder(CA);
                    OcspResponder own = new OcspResponder(CA)) {
                TestCertificate peer = CA.issue("peer").ocsp(named.url()).build();
                TestCertificate namesNone = CA.issue("names none").build();
                own.revoked.add(peer.certificate().getSerialNumber());
                TestPki pki = trusting(CA).ocsp(OcspMode.HARD_FAIL).admits(peer).refuses(REVOCATION_UNKNOWN, namesNone);

                Security.setProperty("ocsp.responderURL", own.url());
                pki.refuses(REVOKED, peer).admits(namesNone);
            }
        }
    }

    @Test
    void aRespondersPasswordIsNotShown() {
        // The responder hangs up on a path that holds more than a request.
        TestCertificate peer = CA.issue("peer")
                .ocsp(responder.url().replace("//", "//user:s3cret@") + "/-?token=s3cret")
                .build();
        SSLContext client = trusting(CA).ocsp(OcspMode.HARD_FAIL).parameters().createSSLContext();

        assertThat(refusal(REVOCATION_UNKNOWN, () -> Handshake.between(client, showing(peer))))
                .contains("asking " + responder.url())
                .doesNotContain("s3cret");
    }

    @Test
    @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void aResponderOnHttpsIsNotAskedAboutItselfWithoutEnd() {
        SSLSocketFactory before = HttpsURLConnection.getDefaultSSLSocketFactory();
        try (OcspResponder secured = new OcspResponder(CA, true)) {
            TestCertificate lost = CA.issue("lost").ocsp(secured.url()).build();
            secured.revoked.add(lost.certificate().getSerialNumber());
            TestPki pki = trusting(CA).ocsp(OcspMode.SOFT_FAIL);
            SSLContext ours = pki.parameters().createSSLContext();
            HttpsURLConnection.setDefaultSSLSocketFactory(ours.getSocketFactory());

            pki.using(ours).admits(CA.issue("kept").ocsp(secured.url()).build()).refuses(REVOKED, lost);
        } finally {
            HttpsURLConnection.setDefaultSSLSocketFactory(before);
        }
    }

    @Test
    void aStapleIsUsedOnlyIfItVerifies() throws SSLException {
        SSLContext client = trusting(CA).ocsp(OcspMode.SOFT_FAIL).parameters().createSSLContext();
        try (OcspResponder source = new OcspResponder(CA)) {
            assertThat(Handshake.between(client, stapling(good, source)).serverName())
                    .isEqualTo("good");
            source.revoked.add(good.certificate().getSerialNumber());
            refusal(REVOKED, () -> Handshake.between(client, stapling(good, source)));
            assertThat(responder.requests).hasValue(0);

            source.signer = FOREIGN_CA;
            refusal(REVOKED, () -> Handshake.between(client, stapling(bad, source)));
            responder.failing = true;
            assertThat(refusal(REVOCATION_UNKNOWN, () -> Handshake.between(client, stapling(bad, source))))
                    .contains("stapled");
        }
    }

    /** A JDK server staples no such answer. */
    @Test
    @Tag("debian")
    void aStapledTryLaterExcusesNothing(@TempDir Path folder) throws IOException {
        assertThat(connectToOpenSsl(good, folder)).isEqualTo("good");
        refusal(REVOKED, () -> connectToOpenSsl(bad, folder));
        assertThat(responder.requests).hasValue(2);
    }

    private static String connectToOpenSsl(TestCertificate identity, Path folder) throws IOException {
        TestFiles.write(folder.resolve("server.pem"), identity.keyPem() + identity.chainPem());
        TestFiles.write(folder.resolve("staple"), HexFormat.of().parseHex("30030a0103"));
        Path log = folder.resolve("log");
        Process server = new ProcessBuilder(
                        "openssl s_server -accept 127.0.0.1:0 -cert server.pem -status_file staple".split(" ", -1))
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            Matcher port = await().atMost(Duration.ofSeconds(30))
                    .until(() -> Pattern.compile("ACCEPT .*:(\\d+)\n").matcher(Files.readString(log)), Matcher::find);
            SSLContext client =
                    trusting(CA).ocsp(OcspMode.SOFT_FAIL).parameters().createSSLContext();
            try (SSLSocket socket =
                    (SSLSocket) client.getSocketFactory().createSocket("127.0.0.1", Integer.parseInt(port.group(1)))) {
                socket.startHandshake();
                assertThat(((ExtendedSSLSession) socket.getSession()).getStatusResponses())
                        .hasSize(1);
                return TestFiles.commonName(socket.getSession().getPeerCertificates()[0]);
            }
        } finally {
            server.destroyForcibly();
        }
    }

    /** A JDK server that staples what this responder says. Its context reads the properties as it is made. */
    private static SSLContext stapling(TestCertificate identity, OcspResponder source) {
        Map<String, String> properties = Map.of(
                "jdk.tls.server.enableStatusRequestExtension", "true",
                "jdk.tls.stapling.responderURI", source.url(),
                "jdk.tls.stapling.responderOverride", "true",
                "jdk.tls.stapling.responseTimeout", "30000");
        properties.forEach(System::setProperty);
        try {
            SSLContext server = showing(identity, List.of(identity.certificate(), CA.certificate()));
            // The first handshake reads the rest.
            Handshake.between(Fixtures.plainClient().createSSLEngine(), server.createSSLEngine());
            return server;
        } catch (SSLException e) {
            throw new IllegalStateException(e);
        } finally {
            properties.keySet().forEach(System::clearProperty);
        }
    }
}
