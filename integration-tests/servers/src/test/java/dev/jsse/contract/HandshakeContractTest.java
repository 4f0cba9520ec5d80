package dev.jsse.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.jsse.HandshakeFailure.Reason;
import dev.jsse.SSLContextParameters;
import dev.jsse.testing.Failures;
import dev.jsse.testing.HttpsProbe;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestFiles;
import dev.jsse.testing.TestedProvider;
import java.io.EOFException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.SocketException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLSocket;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

/** What the file says is what happens on the wire. */
@ExtendWith(OutputCaptureExtension.class)
class HandshakeContractTest extends ServerContract {

    @EachServerVariant
    void requireAdmitsOnlyAKnownClient(ServerVariant pair, CapturedOutput log) throws IOException {
        requireClientCertificates();
        try (RunningServer server = start(pair)) {
            Failures failures = FailedHandshakes.of(server);
            for (String protocol : PROTOCOLS) {
                HttpsProbe.Reply reply = client(ALICE).protocol(protocol).get(server.port());
                assertThat(reply.body()).isEqualTo("alice");
                assertThat(reply.protocol()).isEqualTo(protocol);
                client(null).protocol(protocol).assertRefused(server.port());
                failures.next(Reason.NO_CERTIFICATE, "['CN=Our CA']", "peer=127.0.0.1:");
                client(MALLORY).protocol(protocol).assertRefused(server.port());
                failures.next(Reason.UNTRUSTED, "CN=mallory");
            }
            HttpsProbe.assertNoPlainText(server.port(), "/peer");
            failures.next(Reason.NOT_TLS, "plain HTTP");
            assertThat(log.getAll().lines().filter(line -> line.contains("TLS handshake failed")))
                    .as("a line for each refusal, and none for a good client")
                    .hasSize(5)
                    .allMatch(line -> line.contains("INFO") && line.contains("context=global side=server"));
        }
    }

    @EachServerVariant
    void wantAdmitsAClientWithNoCertificateButNotAForeignOne(ServerVariant pair) throws IOException {
        config("server-parameters.client-authentication", "want");
        try (RunningServer server = start(pair)) {
            Failures failures = FailedHandshakes.of(server);
            for (String protocol : PROTOCOLS) {
                assertThat(client(null).protocol(protocol).get(server.port()).body())
                        .isEqualTo(PeerApplication.NOBODY);
                assertThat(client(ALICE).protocol(protocol).get(server.port()).body())
                        .isEqualTo("alice");
                client(MALLORY).protocol(protocol).assertRefused(server.port());
                failures.next(Reason.UNTRUSTED);
            }
        }
    }

    @EachServerVariant
    void theDefaultsRefuseStaticRsaSha1AndRenegotiationAndOfferHttp2(ServerVariant pair, CapturedOutput log)
            throws Exception {
        properties.put("server.http2.enabled", true);
        // As the manual advises: BCJSSE logs each alert with a stack trace.
        properties.put("logging.level.org.bouncycastle.jsse", "error");
        try (RunningServer server = start(pair)) {
            Failures failures = FailedHandshakes.of(server);
            assertThat(client(ALICE).suites(AES_128).get(server.port()).body())
                    .as("nobody is asked for a certificate")
                    .isEqualTo(PeerApplication.NOBODY);
            client(null).suites(STATIC_RSA).assertRefused(server.port());
            failures.next(Reason.NO_SHARED_SUITE, STATIC_RSA, "server-parameters.cipher-suites unset");
            client(null).suites(SHA_1).assertRefused(server.port());
            failures.next(Reason.NO_SHARED_SUITE, SHA_1);
            assertThat(version(server)).isEqualTo(HttpClient.Version.HTTP_2);
            assertThat(client(null).host("127.0.0.1").get(server.port()).body())
                    .as("a Host outside the certificate")
                    .isEqualTo(PeerApplication.NOBODY);
            assertThat(log).doesNotContain("drops HTTP/2");
            assertThat(failures.take()).as("good clients").isEmpty();
            int before = log.getAll().length();
            assertStrangersAreExplained(server, failures);
            assertThat(log.getAll().substring(before))
                    .as("no stack trace beside our lines")
                    .doesNotContain("\tat ");
            assertNoRenegotiation(server);
        }
    }

    @EachServerVariant
    void listsAreEnabledAsWrittenAndInTheirOrder(ServerVariant pair) throws IOException {
        config("secure-socket-protocols", TLS_1_2);
        config("cipher-suites", String.join(",", SHA_1, STATIC_RSA, AES_128));
        try (RunningServer server = start(pair)) {
            Failures failures = FailedHandshakes.of(server);
            assertThat(client(null)
                            .suites(AES_128, STATIC_RSA, SHA_1)
                            .get(server.port())
                            .suite())
                    .isEqualTo(SHA_1);
            assertThat(client(null)
                            .suites(AES_128, STATIC_RSA)
                            .get(server.port())
                            .suite())
                    .isEqualTo(STATIC_RSA);
            client(null).suites(AES_256).assertRefused(server.port());
            failures.next(Reason.NO_SHARED_SUITE, AES_256, "ssl.config.cipher-suites allows");
            client(null).protocol(TLS_1_3).assertRefused(server.port());
            failures.next(Reason.NO_SHARED_PROTOCOL, "ssl.config.secure-socket-protocols allows [TLSv1.2]");
        }
    }

    @EachServerVariant
    void aTls13ServerRefusesTls12AndAnUnlistedSuite(ServerVariant pair, CapturedOutput log) throws Exception {
        properties.put("server.http2.enabled", true);
        config("server-parameters.secure-socket-protocols", TLS_1_3);
        config("server-parameters.cipher-suites", "TLS_CHACHA20_POLY1305_SHA256," + AES_256);
        if (TestedProvider.isConscrypt()) {
            assertThatThrownBy(() -> start(pair))
                    .rootCause()
                    .hasMessageContainingAll("ssl.config.server-parameters.cipher-suites", "Conscrypt");
            config("server-parameters.cipher-suites", TestedProvider.tls13Suites("TLS_AES_128_GCM_SHA256"));
        }
        try (RunningServer server = start(pair)) {
            Failures failures = FailedHandshakes.of(server);
            assertThat(client(null).get(server.port()).protocol()).isEqualTo(TLS_1_3);
            client(null).protocol(TLS_1_2).assertRefused(server.port());
            failures.next(Reason.NO_SHARED_PROTOCOL, "server-parameters.secure-socket-protocols allows [TLSv1.3]");
            if (!TestedProvider.isConscrypt()) {
                assertThat(client(null).get(server.port()).suite()).isEqualTo("TLS_CHACHA20_POLY1305_SHA256");
                client(null).suites("TLS_AES_256_GCM_SHA384").assertRefused(server.port());
                failures.next(Reason.NO_SHARED_SUITE, "TLS_AES_256_GCM_SHA384");
            }
            boolean undertow = pair.server().equals("undertow");
            assertThat(version(server)).isEqualTo(undertow ? HttpClient.Version.HTTP_1_1 : HttpClient.Version.HTTP_2);
            assertThat(log.getAll().contains("Undertow drops HTTP/2")).isEqualTo(undertow);
        }
    }

    @EachServerVariant
    void anExcludeOnlyFilterNarrowsTheDefaults(ServerVariant pair) throws IOException {
        config("cipher-suites-filter.exclude", "TLS_ECDHE_.*_AES_256_.*");
        try (RunningServer server = start(pair)) {
            Failures failures = FailedHandshakes.of(server);
            assertThat(client(null).suites(AES_256, AES_128).get(server.port()).suite())
                    .isEqualTo(AES_128);
            client(null).suites(AES_256).assertRefused(server.port());
            failures.next(Reason.NO_SHARED_SUITE, "ssl.config.cipher-suites-filter allows");
            client(null).suites(STATIC_RSA).assertRefused(server.port());
            failures.next(Reason.NO_SHARED_SUITE);
        }
    }

    @EachServerVariant
    void theAliasIsServed(ServerVariant pair) throws IOException {
        TestFiles.writeKeys(keys, CA.localhost("first"), CA.localhost("second"), CA.localhost("third"));
        config("cert-alias", "second");
        try (RunningServer server = start(pair)) {
            for (String protocol : PROTOCOLS) {
                assertThat(client(null).protocol(protocol).get(server.port()).server())
                        .isEqualTo("second");
            }
        }
    }

    @EachServerVariant
    void sessionsResumeUntilTheTimeout(ServerVariant pair) {
        config("session-timeout", "1h");
        config("server-parameters.session-timeout", "2");
        try (RunningServer server = start(pair)) {
            List<HttpsProbe> clients = PROTOCOLS.stream()
                    .filter(TestedProvider::resumes)
                    .map(protocol -> client(null).protocol(protocol))
                    .toList();
            Map<HttpsProbe, Long> sessions = new HashMap<>();
            for (HttpsProbe client : clients) {
                await().pollDelay(Duration.ZERO).until(() -> {
                    sessions.put(client, client.get(server.port()).sessionCreated());
                    return client.get(server.port()).sessionCreated() == sessions.get(client);
                });
            }
            sessions.forEach((client, created) -> await().atMost(Duration.ofSeconds(30))
                    .until(() -> client.get(server.port()).sessionCreated() != created));
        }
    }

    @EachServerVariant
    void namedGroupsAndSignatureSchemesHoldWhereJavaHasThem(ServerVariant pair) throws IOException {
        config("named-groups", "secp384r1");
        config("signature-schemes", "rsa_pss_rsae_sha384,ecdsa_secp256r1_sha256");
        if (TestedProvider.isConscrypt()) {
            assertThatThrownBy(() -> start(pair))
                    .rootCause()
                    .hasMessageContainingAll("ssl.config.signature-schemes", "Conscrypt");
            return;
        }
        // The probe is the JDK's, and can't be narrowed before Java 20.
        assumeTrue(TestedProvider.isJdk() || Runtime.version().feature() >= 20);
        if (Runtime.version().feature() < 20) {
            assertThatThrownBy(() -> start(pair))
                    .rootCause()
                    .hasMessageContainingAll("ssl.config.named-groups", "Java 20");
            return;
        }
        try (RunningServer server = start(pair)) {
            Failures failures = FailedHandshakes.of(server);
            for (String protocol : PROTOCOLS) {
                assertThat(client(null).protocol(protocol).get(server.port()).server())
                        .isEqualTo("server");
                client(null)
                        .protocol(protocol)
                        .suites("TLS_AES_128_GCM_SHA256", AES_128)
                        .newer("NamedGroups", "x25519", "secp256r1")
                        .assertRefused(server.port());
                failures.next(Reason.NO_SHARED_GROUP, "ssl.config.named-groups allows [secp384r1]");
                client(null)
                        .protocol(protocol)
                        .newer("SignatureSchemes", "rsa_pss_rsae_sha256", "ecdsa_secp256r1_sha256")
                        .assertRefused(server.port());
                failures.next(Reason.NO_SHARED_SUITE, "signature schemes");
            }
        }
    }

    @EachServerVariant
    @EnabledIfSystemProperty(named = "native.library", matches = "conscrypt|bcjsse")
    void postQuantumRefusesAClientWithNoHybridGroup(ServerVariant pair) throws IOException {
        config("preset", "post-quantum");
        try (RunningServer server = start(pair)) {
            Failures failures = FailedHandshakes.of(server);
            SSLContextParameters client = TestFiles.parameters(null, CA);
            assertThat(new HttpsProbe(client.createClientSSLContext())
                            .get(server.port())
                            .server())
                    .isEqualTo("server");
            client.setNamedGroups(List.of("x25519"));
            new HttpsProbe(client.createClientSSLContext()).assertRefused(server.port());
            failures.next(Reason.NO_SHARED_GROUP, "ssl.config.preset allows [X25519MLKEM768");
        }
    }

    /** A probe comes first, so that a failure for it would be met in place of the next one. */
    private static void assertStrangersAreExplained(RunningServer server, Failures failures) throws IOException {
        FailedHandshakes.probe(server.port(), "");
        try (Socket reset = new Socket(InetAddress.getLoopbackAddress(), server.port())) {
            reset.setSoLinger(true, 0);
        }
        FailedHandshakes.probe(server.port(), "GET / HTTP/1.1\r\n\r\n");
        failures.next(Reason.NOT_TLS, "plain HTTP", "peer=127.0.0.1:");
        for (String protocol : PROTOCOLS) {
            FailedHandshakes.distrust(server.port(), protocol, FOREIGN_CA);
            failures.next(Reason.PEER_REFUSED_US, "We presented 'CN=server'", "certificate_unknown");
        }
        assertThat(failures.take()).isEmpty();
    }

    private static void assertNoRenegotiation(RunningServer server) throws IOException {
        HttpsProbe client = client(null).protocol(TLS_1_2);
        try (SSLSocket socket = client.connect(server.port())) {
            socket.getSession().invalidate();
            assertThatThrownBy(() -> {
                        socket.startHandshake();
                        client.get(socket);
                    })
                    .isInstanceOfAny(SSLException.class, SocketException.class, EOFException.class);
        }
    }

    private static HttpClient.Version version(RunningServer server) throws Exception {
        return despiteStreamResets(() -> versionOnce(server));
    }

    private static HttpClient.Version versionOnce(RunningServer server) throws Exception {
        HttpResponse<String> response = HttpClient.newBuilder()
                .sslContext(PlainJsse.context(null, CA))
                .build()
                .send(
                        HttpRequest.newBuilder(URI.create("https://localhost:" + server.port() + "/peer"))
                                .timeout(Duration.ofSeconds(30))
                                .build(),
                        HttpResponse.BodyHandlers.ofString());
        assertThat(response.body()).isEqualTo(PeerApplication.NOBODY);
        return response.version();
    }
}
