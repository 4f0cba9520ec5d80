package dev.jsse.contract;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.HandshakeFailure.Reason;
import dev.jsse.spring.boot.TlsReloadedEvent;
import dev.jsse.testing.Failures;
import dev.jsse.testing.HttpsProbe;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import dev.jsse.testing.TestedProvider;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import javax.net.ssl.SSLSocket;
import org.junit.jupiter.api.BeforeEach;

/** Certificates and trust change under a running server. */
class RotationContractTest extends ServerContract {

    private Path certificate;
    private Path key;

    @BeforeEach
    void usePemFilesAndPollOften() {
        certificate = TestFiles.write(folder.resolve("tls.crt"), SERVER.chainPem());
        key = TestFiles.write(folder.resolve("tls.key"), SERVER.keyPem());
        properties.remove("ssl.config.key-managers.key-store.password");
        config("key-managers.key-store.resource", certificate);
        config("key-managers.key-store.private-key", key);
        config("reload.interval", "20ms");
        requireClientCertificates();
    }

    @EachServerVariant
    void threeRotationsKeepConnectionsAndEveryRefusal(ServerVariant pair) throws IOException {
        config("cipher-suites-filter.exclude", TestedProvider.isConscrypt() ? ".*_WITH_AES_256_.*" : ".*_AES_256_.*");
        try (RunningServer server = start(pair);
                SSLSocket open = client(ALICE).connect(server.port())) {
            Failures failures = FailedHandshakes.of(server);
            for (String name : List.of("one", "two", "three")) {
                // The key stays RSA, so that it is the policy that refuses the RSA suites below.
                TestCertificate next = name.equals("two")
                        ? CA.issue(name).names("localhost").rsa().build()
                        : CA.issue(name).names("localhost").keys(SERVER.keys()).build();
                server.rotate(() -> install(next));
                for (String protocol : PROTOCOLS) {
                    assertThat(client(ALICE)
                                    .protocol(protocol)
                                    .get(server.port())
                                    .server())
                            .isEqualTo(name);
                    client(null).protocol(protocol).assertRefused(server.port());
                    failures.next(Reason.NO_CERTIFICATE);
                    client(MALLORY).protocol(protocol).assertRefused(server.port());
                    failures.next(Reason.UNTRUSTED);
                }
                assertThat(client(ALICE).suites(AES_128).get(server.port()).suite())
                        .isEqualTo(AES_128);
                client(ALICE).suites(AES_256, STATIC_RSA, SHA_1).assertRefused(server.port());
                failures.next(Reason.NO_SHARED_SUITE);
            }
            assertThat(server.reloads())
                    .extracting(TlsReloadedEvent::getContextName)
                    .containsExactly("global", "global", "global");
            assertThat(client(ALICE).get(open).server())
                    .as("the connection from before")
                    .isEqualTo("server");
        }
    }

    @EachServerVariant
    void aRestrictedProtocolStaysRefusedAfterAReload(ServerVariant pair) throws IOException {
        config("secure-socket-protocols", TLS_1_3);
        config("server-parameters.client-authentication", "want");
        try (RunningServer server = start(pair)) {
            server.rotate(() -> install(CA.localhost("next")));
            assertThat(client(null).get(server.port()).server()).isEqualTo("next");
            Failures failures = FailedHandshakes.of(server);
            client(null).protocol(TLS_1_2).assertRefused(server.port());
            failures.next(Reason.NO_SHARED_PROTOCOL);
            client(MALLORY).assertRefused(server.port());
            failures.next(Reason.UNTRUSTED);
        }
    }

    @EachServerVariant
    void badFilesKeepTheLastGoodMaterial(ServerVariant pair) throws IOException {
        TestCertificate next = CA.localhost("next");
        TestCertificate expired = CA.issue("expired")
                .names("localhost")
                .keys(SERVER.keys())
                .expired()
                .build();
        try (RunningServer server = start(pair)) {
            assertThat(server.spoil(
                            () -> TestFiles.write(certificate, next.chainPem().substring(0, 200))))
                    .contains("key-store.resource");
            assertStillServes(server);
            assertThat(server.spoil(() -> TestFiles.write(certificate, next.chainPem())))
                    .containsPattern("match|belong");
            assertStillServes(server);
            assertThat(server.spoil(() -> TestFiles.write(certificate, expired.chainPem())))
                    .contains("expired");
            assertStillServes(server);
            assertThat(server.spoil(() -> TestFiles.write(trust, ""))).contains("trust-managers.key-store", "empty");
            assertStillServes(server);
            assertThat(server.reloads()).isEmpty();

            server.rotate(() -> {
                install(next);
                TestFiles.writeTrust(trust, CA);
            });
            assertThat(client(ALICE).get(server.port()).server()).isEqualTo("next");
        }
    }

    @EachServerVariant
    void aClientOfARemovedCaCannotResume(ServerVariant pair) throws IOException {
        TestFiles.writeTrust(trust, CA, FOREIGN_CA);
        try (RunningServer server = start(pair)) {
            assertWithdrawn(server, MALLORY, Reason.UNTRUSTED, () -> TestFiles.writeTrust(trust, CA));
        }
    }

    @EachServerVariant
    void aRevokedClientCannotResume(ServerVariant pair) throws IOException {
        TestCertificate bob = CA.issue("bob").build();
        Path crl = TestFiles.write(folder.resolve("ca.crl"), CA.crl());
        config("trust-managers.revocation.crls", crl);
        try (RunningServer server = start(pair)) {
            assertWithdrawn(server, bob, Reason.REVOKED, () -> TestFiles.write(crl, CA.crl(bob)));
        }
    }

    @EachServerVariant
    void onlyAllowedPeersGetIn(ServerVariant pair) throws IOException {
        config("server-parameters.allowed-peers", "spiffe://td/web");
        try (RunningServer server = start(pair)) {
            Failures failures = FailedHandshakes.of(server);
            for (String protocol : PROTOCOLS) {
                assertThat(client(ALICE).protocol(protocol).get(server.port()).body())
                        .isEqualTo("alice");
                client(CA.issue("web2").names("spiffe://td/web2").build())
                        .protocol(protocol)
                        .assertRefused(server.port());
                failures.next(Reason.NOT_ALLOWED);
                client(MALLORY).protocol(protocol).assertRefused(server.port());
                failures.next(Reason.UNTRUSTED);
            }
        }
    }

    @EachServerVariant
    void theServerNamePicksTheCertificate(ServerVariant pair) throws IOException {
        identity(
                "ssl.config.key-managers.key-stores[0]",
                CA.issue("wildcard").names("*.example.test").build());
        identity(
                "ssl.config.key-managers.key-stores[1]",
                CA.issue("exact").names("api.example.test").build());
        Map<String, String> served = Map.of(
                "API.example.test",
                "exact",
                "www.example.test",
                "wildcard",
                "a.b.example.test",
                "server",
                "other.test",
                "server");
        try (RunningServer server = start(pair)) {
            for (String protocol : PROTOCOLS) {
                assertThat(client(ALICE).protocol(protocol).get(server.port()).server())
                        .isEqualTo("server");
                for (Map.Entry<String, String> name : served.entrySet()) {
                    assertThat(client(ALICE)
                                    .protocol(protocol)
                                    .host(name.getKey())
                                    .get(server.port())
                                    .server())
                            .as(name.getKey())
                            .isEqualTo(name.getValue());
                }
            }
        }
    }

    private static void assertWithdrawn(RunningServer server, TestCertificate peer, Reason reason, Runnable withdrawal)
            throws IOException {
        List<HttpsProbe> clients = PROTOCOLS.stream()
                .map(protocol -> client(peer).protocol(protocol))
                .toList();
        for (HttpsProbe client : clients) {
            HttpsProbe.Reply first = client.get(server.port());
            if (TestedProvider.resumes(first.protocol())) {
                assertThat(client.get(server.port()).sessionCreated())
                        .as("resumed")
                        .isEqualTo(first.sessionCreated());
            }
        }
        server.rotate(withdrawal);
        Failures failures = FailedHandshakes.of(server);
        clients.forEach(client -> client.assertRefused(server.port()));
        clients.forEach(client -> failures.next(reason));
        assertThat(client(ALICE).get(server.port()).body()).isEqualTo("alice");
    }

    private static void assertStillServes(RunningServer server) throws IOException {
        Failures failures = FailedHandshakes.of(server);
        assertThat(client(ALICE).get(server.port()).server()).isEqualTo("server");
        client(MALLORY).assertRefused(server.port());
        failures.next(Reason.UNTRUSTED);
    }

    private void install(TestCertificate identity) {
        TestFiles.write(certificate, identity.chainPem());
        TestFiles.write(key, identity.keyPem());
    }
}
