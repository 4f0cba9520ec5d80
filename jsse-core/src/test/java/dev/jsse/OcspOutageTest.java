package dev.jsse;

import static dev.jsse.Fixtures.CA;
import static dev.jsse.Fixtures.FOREIGN_CA;
import static dev.jsse.PeerRefusedException.Reason.REVOCATION_UNKNOWN;
import static dev.jsse.PeerRefusedException.Reason.REVOKED;
import static dev.jsse.TestPki.showing;
import static dev.jsse.TestPki.trusting;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.jsse.testing.DrippingServer;
import dev.jsse.testing.Handshake;
import dev.jsse.testing.OcspResponder;
import dev.jsse.testing.TestCertificate;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import javax.net.ssl.SSLContext;
import org.bouncycastle.cert.ocsp.OCSPRespBuilder;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Responders that hang, are gone, or do not know a certificate. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class OcspOutageTest {

    private static final String NONCE = "jdk.security.certpath.ocspNonce";
    private static final String TIMEOUT = "com.sun.security.ocsp.timeout";

    private final OcspResponder first = new OcspResponder(CA);
    private final OcspResponder second = new OcspResponder(CA);
    private final ExecutorService threads = Executors.newCachedThreadPool();

    @AfterEach
    void stop() {
        System.clearProperty(NONCE);
        System.clearProperty(TIMEOUT);
        first.close();
        second.close();
        threads.shutdown();
    }

    @ParameterizedTest(name = "nonces: {0}")
    @ValueSource(booleans = {false, true})
    void theNextResponderIsAskedWhereOneGivesNoAnswer(boolean nonces) {
        System.setProperty(NONCE, String.valueOf(nonces));
        first.failing = true;
        OcspResponder gone = new OcspResponder(CA);
        gone.close();
        for (String useless : List.of("ldap://localhost/cn=ocsp", gone.url(), first.url())) {
            trusting(CA).ocsp(OcspMode.SOFT_FAIL).refuses(REVOKED, revoked(useless, second.url()));
            trusting(CA).ocsp(OcspMode.HARD_FAIL).admits(peer(useless, second.url()));
        }
    }

    @Test
    void theNextResponderIsAskedWhileOneHangs() {
        System.setProperty(TIMEOUT, "600");
        first.hang();
        second.life = Duration.ofHours(1);
        trusting(CA)
                .ocsp(OcspMode.HARD_FAIL)
                .refuses(REVOKED, revoked(first.url(), second.url()))
                .admits(peer(first.url(), second.url()));
    }

    @Test
    void anAnswerThatDoesNotVerifyRefusesUnlessAnotherDoes() {
        first.signer = FOREIGN_CA;
        TestCertificate peer = peer(first.url(), second.url());
        TestPki pki = trusting(CA).ocsp(OcspMode.SOFT_FAIL).admits(peer);
        second.failing = true;
        pki.refuses(REVOCATION_UNKNOWN, peer);
    }

    @ParameterizedTest(name = "nonces: {0}")
    @ValueSource(booleans = {false, true})
    void unauthorizedMeansThatTheResponderDoesNotKnowTheCertificate(boolean nonces) {
        System.setProperty(NONCE, String.valueOf(nonces));
        TestCertificate peer = peer(first.url());
        first.error = OCSPRespBuilder.UNAUTHORIZED;
        trusting(CA).ocsp(OcspMode.SOFT_FAIL).admits(peer).refuses(REVOKED, revoked(first.url(), second.url()));
        trusting(CA).ocsp(OcspMode.HARD_FAIL).refuses(REVOCATION_UNKNOWN, peer, "does not know the certificate");
        first.error = OCSPRespBuilder.SIG_REQUIRED;
        trusting(CA).ocsp(OcspMode.SOFT_FAIL).refuses(REVOCATION_UNKNOWN, peer);
    }

    @Test
    void aResponderThatTimesOutIsNotAskedForAWhile() {
        System.setProperty(TIMEOUT, "300ms");
        first.hang();
        // What is known of a URL outlasts the test, and its port may be used again.
        String url = first.url() + "/" + UUID.randomUUID();
        TestPki pki = trusting(CA).ocsp(OcspMode.SOFT_FAIL).admits(peer(url), peer(url));
        trusting(CA).ocsp(OcspMode.HARD_FAIL).refuses(REVOCATION_UNKNOWN, peer(url), "is not asked for a while");
        assertThat(first.requests).hasValueLessThanOrEqualTo(1);
        System.clearProperty(TIMEOUT);
        pki.refuses(REVOKED, revoked(second.url())).refuses(REVOKED, revoked(url, second.url()));
    }

    @Test
    @Tag("slow")
    void aResponderIsAskedAgainAfterItsPause() {
        System.setProperty(TIMEOUT, "300ms");
        TestCertificate lost = revoked(second.url());
        second.hang();
        TestPki pki = trusting(CA).ocsp(OcspMode.SOFT_FAIL).admits(lost);
        System.clearProperty(TIMEOUT);
        second.resume();
        await().atMost(Duration.ofSeconds(50))
                .pollInterval(Duration.ofSeconds(1))
                .untilAsserted(() -> pki.refuses(REVOKED, lost));
    }

    @ParameterizedTest(name = "nonces: {0}")
    @ValueSource(booleans = {false, true})
    void headersThatComeAByteAtATimeEndAtTheDeadline(boolean nonces) throws IOException {
        System.setProperty(NONCE, String.valueOf(nonces));
        System.setProperty(TIMEOUT, "300ms");
        try (DrippingServer slow = new DrippingServer()) {
            TestCertificate peer = peer(slow.url() + "/" + UUID.randomUUID());
            trusting(CA).ocsp(OcspMode.HARD_FAIL).refuses(REVOCATION_UNKNOWN, peer, slow.url());
        }
    }

    @Test
    @Tag("slow")
    void onlyAFewOfAServersThreadsWaitAndALateAnswerEndsTheConnection() throws Exception {
        System.setProperty(TIMEOUT, "600");
        second.life = Duration.ofHours(1);
        second.hang();
        TestPki pki = trusting(CA).ocsp(OcspMode.SOFT_FAIL);
        SSLContext server = pki.parameters().createSSLContext();
        List<TestCertificate> lost =
                IntStream.range(0, 8).mapToObj(i -> revoked(second.url())).toList();
        List<Future<Handshake>> handshakes = lost.stream()
                .map(peer -> threads.submit(() -> Handshake.between(showing(peer), server)))
                .toList();

        await().atMost(Duration.ofSeconds(30))
                .until(() -> handshakes.stream().filter(Future::isDone).count() == 4);
        List<Future<Handshake>> waiting =
                handshakes.stream().filter(handshake -> !handshake.isDone()).toList();
        List<Future<Handshake>> admitted =
                handshakes.stream().filter(Future::isDone).toList();
        second.resume();

        assertThat(waiting)
                .hasSize(4)
                .allSatisfy(handshake -> assertThat(handshake)
                        .failsWithin(Duration.ofSeconds(30))
                        .withThrowableThat()
                        .withMessageContaining("was revoked"));
        pki.using(server);
        await().atMost(Duration.ofSeconds(30)).untilAsserted(() -> lost.forEach(peer -> pki.refuses(REVOKED, peer)));
        for (Future<Handshake> open : admitted) {
            await().atMost(Duration.ofSeconds(30))
                    .untilAsserted(() -> assertThatThrownBy(() ->
                                    open.get().server().wrap(ByteBuffer.allocate(1), ByteBuffer.allocate(1 << 15)))
                            .hasMessageContaining("was revoked"));
        }
        assertThat(second.requests).hasValue(8);
    }

    private static TestCertificate peer(String... urls) {
        return CA.issue("peer").ocsp(urls).build();
    }

    private TestCertificate revoked(String... urls) {
        TestCertificate peer = peer(urls);
        second.revoked.add(peer.certificate().getSerialNumber());
        return peer;
    }
}
