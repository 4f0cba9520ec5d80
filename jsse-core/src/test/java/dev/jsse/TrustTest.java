package dev.jsse;

import static dev.jsse.Fixtures.CA;
import static dev.jsse.Fixtures.CLIENT;
import static dev.jsse.Fixtures.FOREIGN_CA;
import static dev.jsse.Fixtures.SERVER;
import static dev.jsse.Fixtures.TLS_1_2;
import static dev.jsse.Fixtures.TLS_1_3;
import static dev.jsse.Fixtures.assertError;
import static dev.jsse.Fixtures.client;
import static dev.jsse.Fixtures.engine;
import static dev.jsse.Fixtures.plainServer;
import static dev.jsse.Fixtures.refusal;
import static dev.jsse.Fixtures.server;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.PeerRefusedException.Reason;
import dev.jsse.testing.Handshake;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import dev.jsse.testing.Unchecked;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import org.bouncycastle.asn1.x509.KeyPurposeId;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Who is trusted, and what a refusal says. */
class TrustTest {

    private final SSLContextParameters parameters = client();

    @Test
    void aStoreReplacesTheJvmsTrustUnlessThatIsIncluded(@TempDir Path folder) throws SSLException {
        TestCertificate publicServer = FOREIGN_CA.localhost("public");
        System.setProperty(
                "javax.net.ssl.trustStore",
                TestFiles.write(folder.resolve("cacerts"), TestFiles.trustStore("JKS", FOREIGN_CA))
                        .toString());
        try {
            assertThat(Handshake.between(
                                    new SSLContextParameters().createSSLContext(), PlainJsse.context(publicServer, CA))
                            .serverName())
                    .isEqualTo("public");
            assertThat(refusal(
                            Reason.UNTRUSTED,
                            () -> Handshake.between(new SSLContextParameters().createSSLContext(), plainServer())))
                    .contains("trusts the JVM's default CAs");
            assertThat(refusal(Reason.UNTRUSTED, () -> connect(publicServer)))
                    .contains(
                            "Refused the server: its certificate 'CN=public', issued by 'CN=Foreign CA'",
                            "trustManagers trusts only [CN=Our CA]");

            parameters.getTrustManagers().setIncludeDefaultTrust(true);
            assertThat(List.of(connect(publicServer), connect(SERVER))).containsExactly("public", "server");
            refusal(
                    Reason.UNTRUSTED,
                    () -> connect(TestCertificate.ca("Third CA").localhost("third")));
        } finally {
            System.clearProperty("javax.net.ssl.trustStore");
        }
    }

    @Test
    void trustingNobodyIsAnError() {
        parameters.getTrustManagers().setKeyStore(null);
        parameters.getTrustManagers().setIncludeDefaultTrust(false);
        assertError(parameters::createSSLContext, "trustManagers.includeDefaultTrust", "nobody is trusted");
    }

    @Test
    void severalSourcesAreMerged() throws SSLException {
        parameters.getTrustManagers().getKeyStores().add(TestFiles.store(FOREIGN_CA.chainPem(), null));
        assertThat(List.of(connect(SERVER), connect(FOREIGN_CA.localhost("foreign"))))
                .containsExactly("server", "foreign");
        refusal(Reason.UNTRUSTED, () -> connect(TestCertificate.ca("Our CA").localhost("namesake")));
    }

    @Test
    void aRefusalGivesTheDatesOrTheRule() {
        TestCertificate expired = CA.issue("old").names("localhost").expired().build();
        assertThat(refusal(Reason.VALIDITY, () -> connect(expired)))
                .contains(
                        "'CN=old'",
                        "has expired",
                        expired.certificate().getNotAfter().toInstant().toString());
        assertThat(refusal(
                        Reason.VALIDITY,
                        () -> connect(
                                CA.issue("Old issuer").ca().expired().build().localhost("leaf"))))
                .contains("depends on 'CN=Old issuer', which has expired");
        assertThat(refusal(
                        Reason.VALIDITY,
                        () -> connect(CA.issue("early")
                                .valid(Duration.ofDays(1), Duration.ofDays(2))
                                .build())))
                .contains("is not valid yet");
        assertThat(refusal(
                        Reason.INVALID,
                        () -> connect(CA.issue("client")
                                .names("localhost")
                                .usage(KeyPurposeId.id_kp_clientAuth)
                                .build())))
                .contains("Extended key usage");
    }

    @Test
    void aPeersNameCannotForgeALogLine() {
        TestCertificate forger = CA.issue("x").names("a\r\nERROR forged").build();
        parameters.getClientParameters().setHostnameVerification(false);
        parameters.getClientParameters().setAllowedPeers(List.of("localhost"));
        assertThat(refusal(Reason.NOT_ALLOWED, () -> connect(forger)))
                .contains("a\\u000d\\u000aERROR forged")
                .doesNotContain("\n", "\r");
        assertThat(refusal(
                        Reason.UNTRUSTED,
                        () -> connect(
                                TestCertificate.selfSigned("a\nERROR forged").build())))
                .contains("ERROR forged")
                .doesNotContain("\n");
    }

    @Test
    void aPinMayBeOnAnyCertificateOfThePath() throws SSLException {
        TestCertificate issuing = CA.issue("Issuing CA").ca().build();
        TestCertificate leaf = issuing.localhost("leaf");
        for (TestCertificate pinned : List.of(leaf, issuing, CA)) {
            parameters.getTrustManagers().setPins(List.of(FOREIGN_CA.pin(), pinned.pin()));
            assertThat(connect(leaf)).isEqualTo("leaf");
        }
        parameters.getTrustManagers().setPins(List.of(issuing.pin()));
        assertThat(refusal(Reason.PIN, () -> connect(SERVER)))
                .contains(SERVER.pin(), CA.pin(), "trustManagers.pins lists [" + issuing.pin());
    }

    @Test
    void aPinnedCertificateThatIsMerelySentAlongDoesNotCount() throws Exception {
        TestCertificate pinned = CA.issue("Pinned CA").ca().build();
        SSLContext padded = SSLContext.getInstance("TLS");
        padded.init(
                new KeyManager[] {
                    PlainJsse.presenting(
                            SERVER.keys().getPrivate(), List.of(SERVER.certificate(), pinned.certificate()))
                },
                null,
                null);
        assertThat(Handshake.between(parameters.createSSLContext(), padded).serverName())
                .isEqualTo("server");
        parameters.getTrustManagers().setPins(List.of(pinned.pin()));
        refusal(Reason.PIN, () -> Handshake.between(parameters.createSSLContext(), padded));
    }

    @Test
    void aPinDoesNotReplaceTrust() throws SSLException {
        TestCertificate own =
                TestCertificate.selfSigned("own").names("localhost").build();
        parameters.getTrustManagers().setPins(List.of(own.pin()));
        refusal(Reason.UNTRUSTED, () -> connect(own));
        parameters.getTrustManagers().setKeyStore(TestFiles.store(own.chainPem(), null));
        assertThat(connect(own)).isEqualTo("own");
        parameters.getTrustManagers().setPins(List.of("sha1/AAAA"));
        assertError(parameters::createSSLContext, "trustManagers.pins", "'sha1/AAAA' is not a pin");
    }

    @ParameterizedTest
    @CsvSource({
        "spiffe://td/web, spiffe://td/web, true",
        "spiffe://td/web, spiffe://td/web2, false",
        "spiffe://td/web, spiffe://td/web/a, false",
        "spiffe://td/web/*, spiffe://td/web/a/b, true",
        "spiffe://td/web/*, spiffe://td/web, false",
        "spiffe://td/web/*, spiffe://td/web2/a, false",
        "spiffe://td/web/*, spiffe://td/web/../admin, false",
        "spiffe://td/*, spiffe://td/a, true",
        "spiffe://td/*, spiffe://td.evil/a, false",
        "Web.test, web.TEST, true",
        "web.test, a.web.test, false",
        "web.test, *.test, false",
        "peer, other.test, false"
    })
    void allowedPeersMatchWholeNamesOnEitherSide(String allowed, String name, boolean admitted) throws SSLException {
        TestCertificate peer = CA.issue("peer").names(name, "localhost").build();
        parameters.getClientParameters().setAllowedPeers(List.of("unused.test", allowed));
        SSLContextParameters server = server();
        server.getServerParameters().setClientAuthentication(ClientAuthentication.REQUIRE);
        server.getServerParameters().setAllowedPeers(List.of(allowed));
        Callable<String> asClient = () -> Handshake.between(PlainJsse.context(peer, CA), server.createSSLContext())
                .clientName();
        if (admitted) {
            assertThat(List.of(connect(peer), Unchecked.get(asClient))).containsOnly("peer");
        } else {
            assertThat(refusal(Reason.NOT_ALLOWED, () -> connect(peer)))
                    .contains(name, "clientParameters.allowedPeers", allowed);
            assertThat(refusal(Reason.NOT_ALLOWED, asClient))
                    .contains("Refused the client", "serverParameters.allowedPeers");
        }
    }

    @Test
    void allowedPeersOnAServerNeedRequire() {
        SSLContextParameters server = server();
        server.getServerParameters().setClientAuthentication(ClientAuthentication.WANT);
        server.getServerParameters().setAllowedPeers(List.of("web.test"));
        assertError(
                server::createSSLContext,
                "serverParameters.allowedPeers",
                "serverParameters.clientAuthentication to require");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"*.example.test", "spiffe://td/web*", "spiffe://*/web", "spiffe://*", "CN=web", "127.0.0.1"})
    void anAllowedPeerThatCouldNeverMatchIsAnError(String name) {
        parameters.getClientParameters().setAllowedPeers(List.of(name));
        assertError(parameters::createSSLContext, "clientParameters.allowedPeers", name);
    }

    @ParameterizedTest
    @ValueSource(strings = {TLS_1_2, TLS_1_3})
    void aServerWithMoreCasThanAHandshakeCanNameStillAdmitsItsClients(String protocol) throws SSLException {
        SSLContextParameters server = server();
        server.getServerParameters().setClientAuthentication(ClientAuthentication.REQUIRE);
        String many = IntStream.range(0, 200)
                .mapToObj(i -> TestCertificate.selfSigned("CA " + i + ",O=" + "o".repeat(200))
                        .ca()
                        .keys(FOREIGN_CA.keys())
                        .build()
                        .chainPem())
                .collect(Collectors.joining());
        server.getTrustManagers().getKeyStores().add(TestFiles.store(many, null));
        SSLContext context = server.createServerSSLContext();
        assertThat(Handshake.between(
                                engine(PlainJsse.context(CLIENT, CA), "localhost", protocol), context.createSSLEngine())
                        .clientName())
                .isEqualTo("client");
        assertThat(refusal(
                        Reason.UNTRUSTED,
                        () -> Handshake.between(PlainJsse.context(FOREIGN_CA.localhost("rogue"), CA), context)))
                .contains("and 193 more");
    }

    private String connect(TestCertificate server) throws SSLException {
        return Handshake.between(parameters.createClientSSLContext(), PlainJsse.context(server, CA))
                .serverName();
    }
}
