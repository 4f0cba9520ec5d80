package dev.jsse;

import static dev.jsse.Fixtures.AES_128;
import static dev.jsse.Fixtures.AES_256;
import static dev.jsse.Fixtures.CA;
import static dev.jsse.Fixtures.CLIENT;
import static dev.jsse.Fixtures.FOREIGN_CA;
import static dev.jsse.Fixtures.SERVER;
import static dev.jsse.Fixtures.TLS_1_2;
import static dev.jsse.Fixtures.TLS_1_3;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.HandshakeFailure.Reason;
import dev.jsse.testing.Failures;
import dev.jsse.testing.Handshake;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Each end says why a handshake failed, and says it once. */
class HandshakeFailureTest {

    private static final String RSA_SUITE = "TLS_ECDHE_RSA_WITH_AES_128_GCM_SHA256";
    private static final TestCertificate STRANGER = FOREIGN_CA.issue("stranger").build();

    private final Failures ofServer = new Failures();
    private final Failures ofClient = new Failures();

    static Stream<Arguments> ways() {
        return Stream.of(Transport.values())
                .flatMap(way -> Stream.of(Arguments.of(way, TLS_1_2), Arguments.of(way, TLS_1_3)));
    }

    @AfterEach
    void nothingElseWasReported() {
        assertThat(ofServer.take()).isEmpty();
        assertThat(ofClient.take()).isEmpty();
    }

    @ParameterizedTest
    @MethodSource("ways")
    void aGoodHandshakeIsNoFailure(Transport way, String protocol) {
        SSLContext client = client(CLIENT, CA);
        SSLContext server = demanding();
        assertThat(way.meet(client, protocol, server)).isTrue();
        assertThat(way.meet(client, protocol, server)).isTrue();
    }

    @ParameterizedTest
    @MethodSource("ways")
    void aClientWhoseCertificateIsFromAnotherCaSendsNone(Transport way, String protocol) {
        assertThat(way.meet(client(STRANGER, CA), protocol, demanding())).isFalse();

        HandshakeFailure failure = ofServer.next(Reason.NO_CERTIFICATE, "asked for one from ['CN=Our CA']");
        assertThat(failure.side()).isEqualTo(HandshakeFailure.Side.SERVER);
        assertThat(failure.peer()).matches("[\\w.]+:\\d+");
        ofClient.next(
                Reason.PEER_REFUSED_US,
                "side=client",
                "from [CN=Our CA], and we presented none",
                "issued by ['CN=Foreign CA']");
    }

    @ParameterizedTest
    @MethodSource("ways")
    void aClientThatWeRefuseLearnsWhichCertificateThatWas(Transport way, String protocol) {
        SSLContext server = server(parameters -> {
            parameters.getServerParameters().setClientAuthentication("REQUIRE");
            parameters.getServerParameters().setAllowedPeers(List.of("someone.else"));
        });
        assertThat(way.meet(client(CLIENT, CA), protocol, server)).isFalse();

        ofServer.next(Reason.NOT_ALLOWED, "CN=client", "add its name to serverParameters.allowedPeers");
        ofClient.next(Reason.PEER_REFUSED_US, "side=client", "We presented 'CN=client'");
    }

    @ParameterizedTest
    @MethodSource("ways")
    void aClientThatDistrustsUsIsToldApartFromOneThatWeDistrust(Transport way, String protocol) {
        assertThat(way.meet(client(null, FOREIGN_CA), protocol, server(any -> {})))
                .isFalse();

        ofClient.next(Reason.UNTRUSTED, "side=client peer=localhost:", "CN=server");
        if (way == Transport.SOCKETS) {
            // This client resets the connection, which may overtake its alert.
            assertThat(ofServer.take()).singleElement().asString().contains("We presented 'CN=server'");
        } else {
            ofServer.next(Reason.PEER_REFUSED_US, "We presented 'CN=server' for [localhost", "certificate_unknown");
        }
    }

    @ParameterizedTest
    @EnumSource
    void withNoSharedProtocolBothListsAreShown(Transport way) {
        SSLContext server = server(only -> only.setSecureSocketProtocols(Fixtures.protocols(TLS_1_3)));
        assertThat(way.meet(client(null, CA), TLS_1_2, server)).isFalse();

        ofServer.next(Reason.NO_SHARED_PROTOCOL, "offered [TLSv1.2", "secureSocketProtocols allows [TLSv1.3]");
        ofClient.next(Reason.NO_SHARED_PROTOCOL, "We offered [TLSv1.2]", "protocol_version");
    }

    @ParameterizedTest
    @EnumSource
    void withNoSharedSuiteTheSettingOrTheKeyIsNamed(Transport way) {
        SSLContext server = server(only -> only.setCipherSuites(Fixtures.suites(AES_128, RSA_SUITE)));

        assertThat(way.meet(client(null, CA), suite(AES_256), server)).isFalse();
        ofServer.next(Reason.NO_SHARED_SUITE, "offered [" + AES_256 + "]", "cipherSuites allows [" + AES_128);
        ofClient.next(Reason.NO_SHARED_SUITE, AES_256, "does not say whether");

        assertThat(way.meet(client(null, CA), suite(RSA_SUITE), server)).isFalse();
        ofServer.next(Reason.NO_SHARED_SUITE, RSA_SUITE, "another kind of key than ours, [EC for 'CN=server']");
        ofClient.next(Reason.NO_SHARED_SUITE);
    }

    @Test
    void aListThatTheApplicationNarrowedIsNotBlamedOnTheSettings() {
        SSLEngine server = server(any -> {}).createSSLEngine();
        server.setEnabledCipherSuites(new String[] {AES_128});
        SSLEngine client = Fixtures.engine(Fixtures.plainClient(), "localhost", TLS_1_2, AES_256);

        assertThatThrownBy(() -> Handshake.between(client, server)).isInstanceOf(SSLException.class);
        ofServer.next(Reason.NO_SHARED_SUITE, "has narrowed this connection to [" + AES_128 + "]");
    }

    @ParameterizedTest
    @EnumSource
    @EnabledForJreRange(min = JRE.JAVA_21, disabledReason = "An older JDK can't set groups for one connection")
    void withNoSharedGroupBothListsAreShown(Transport way) {
        SSLContextParameters client = Fixtures.client();
        client.setNamedGroups(List.of("secp384r1"));
        SSLContext server = server(only -> only.setNamedGroups(List.of("x25519")));
        assertThat(way.meet(open(client, ofClient).client().sslContext(), TLS_1_3, server))
                .isFalse();

        ofServer.next(Reason.NO_SHARED_GROUP, "groups [secp384r1]", "namedGroups allows [x25519]");
        ofClient.next(Reason.NO_SHARED_GROUP, "groups [secp384r1]");
    }

    @Test
    void plainTextIsNamedAndNotQuoted() throws IOException {
        try (ServerSocket server = listen()) {
            send(server, "GET /?token=hunter2 HTTP/1.1\r\n\r\n");
            assertThat(ofServer.next(Reason.NOT_TLS, "spoke plain HTTP", "https://", "peer=127.0.0.1:"))
                    .asString()
                    .doesNotContain("hunter2");
            send(server, "AUTH hunter2\r\n");
            assertThat(ofServer.next(Reason.NOT_TLS, "41 55 54 48.")).asString().doesNotContain("hunter2");
        }
    }

    @Test
    void aProbeIsSilentAndHalfAHelloIsNot() throws IOException {
        try (ServerSocket server = listen()) {
            send(server, "");
            server(any -> {}).createSSLEngine().closeOutbound();
            client(null, CA).createSSLEngine("localhost", 443).closeOutbound();
            assertThat(ofServer.take()).isEmpty();

            send(server, "\026\003\001\000\100\001");
            ofServer.next(Reason.OTHER);
        }
    }

    /** OpenSSL's clients do this under TLS 1.3, and the JDK then complains only that it can't decrypt. */
    @Test
    void anAlertThatWasNotEncryptedIsRead() throws SSLException {
        SSLEngine server = server(any -> {}).createSSLEngine();
        ByteBuffer hello = ByteBuffer.allocate(20_000);
        Fixtures.engine(Fixtures.plainClient(), "localhost").wrap(ByteBuffer.allocate(0), hello);
        server.unwrap(hello.flip(), ByteBuffer.allocate(20_000));
        server.getDelegatedTask().run();
        while (server.wrap(ByteBuffer.allocate(0), ByteBuffer.allocate(20_000)).bytesProduced() > 0) {
            assertThat(ofServer.take()).isEmpty();
        }

        ByteBuffer alert = ByteBuffer.wrap(new byte[] {21, 3, 3, 0, 2, 2, 48});
        assertThatThrownBy(() -> server.unwrap(alert, ByteBuffer.allocate(20_000)))
                .isInstanceOf(SSLException.class);
        ofServer.next(Reason.PEER_REFUSED_US, "unknown_ca: it does not trust the CA", "issued by 'CN=Our CA'");
    }

    @Test
    void aClientTellsAServerOfPlainTextFromOneThatIsSilent() throws IOException {
        SSLContext client = client(null, CA);
        try (ServerSocket server = new ServerSocket(0, 2, InetAddress.getLoopbackAddress())) {
            try (SSLSocket socket = connect(client, server);
                    Socket plain = server.accept()) {
                plain.getOutputStream().write("HTTP/1.1 400 Bad\r\n".getBytes(StandardCharsets.US_ASCII));
                assertThatThrownBy(socket::startHandshake).isInstanceOf(SSLException.class);
                ofClient.next(Reason.NOT_TLS, "The server did not speak TLS");
            }
            try (SSLSocket socket = connect(client, server)) {
                socket.setSoTimeout(1);
                assertThatThrownBy(socket::startHandshake).isInstanceOf(SocketTimeoutException.class);
            }
            ofClient.next(Reason.OTHER, "timed out");
        }
    }

    @Test
    void aHandshakeGoesOnAfterATimeOutAndItsEventNamesOurSocket() throws Exception {
        try (ServerSocket server = listen();
                SSLSocket socket = connect(client(null, CA), server)) {
            CompletableFuture<SSLSocket> source = new CompletableFuture<>();
            socket.addHandshakeCompletedListener(event -> source.complete(event.getSocket()));
            try (Socket accepted = server.accept()) {
                accepted.setSoTimeout(1);
                assertThatThrownBy(() -> accepted.getInputStream().read()).isInstanceOf(SocketTimeoutException.class);
                accepted.setSoTimeout(20_000);
                CompletableFuture<?> shaken = CompletableFuture.runAsync(socket::getSession);
                accepted.getOutputStream().write(7);
                shaken.get(20, TimeUnit.SECONDS);
                assertThat(socket.getInputStream().read()).isEqualTo(7);
                accepted.setSoTimeout(1);
            }
            assertThat(source.get(20, TimeUnit.SECONDS)).isSameAs(socket);
        }
    }

    @Test
    void whatAPeerChoseCanNotForgeOrFloodALine() {
        TestCertificate forger =
                FOREIGN_CA.issue("a\nINFO forged\u202e" + "x".repeat(2000)).build();
        assertThat(Transport.ENGINES.meet(PlainJsse.context(forger, CA), TLS_1_3, demanding()))
                .isFalse();

        assertThat(ofServer.next(Reason.UNTRUSTED, "\\u000aINFO forged\\u202e").toString())
                .doesNotContain("\n", "\u202e")
                .hasSizeLessThan(1000);
    }

    @Test
    void aContextBuiltFromOurTrustManagerReportsItsRefusals() throws Exception {
        SSLContext own = SSLContext.getInstance("TLS");
        TlsSide side = open(TestFiles.parameters(null, FOREIGN_CA), ofClient).client();
        own.init(null, side.trustManagerFactory().getTrustManagers(), null);

        assertThat(Transport.ENGINES.meet(own, TLS_1_3, Fixtures.plainServer())).isFalse();
        ofClient.next(Reason.UNTRUSTED, "side=client peer=localhost:443");
    }

    @Test
    void theLineForAnUntrustedPeerGivesOneFixAndTheExceptionEndsWithIt() {
        SSLContext client = client(null, CA);
        Map.of(
                        FOREIGN_CA.localhost("foreign"), "add its CA to trustManagers, or have the peer send",
                        TestCertificate.selfSigned("own").build(), "add this very certificate to trustManagers",
                        TestCertificate.ca("Our CA").localhost("namesake"), "add the new one to trustManagers")
                .forEach((server, fix) -> {
                    String message = Fixtures.refusal(
                            PeerRefusedException.Reason.UNTRUSTED,
                            () -> Handshake.between(client, PlainJsse.context(server)));
                    HandshakeFailure failure = ofClient.next(Reason.UNTRUSTED);
                    assertThat(failure.toString()).containsOnlyOnce(fix);
                    assertThat(failure.fix()).contains(fix);
                    // Java 25 puts the alert's name first.
                    assertThat(message.replace("(certificate_unknown) ", ""))
                            .isEqualTo(failure.explanation() + " " + failure.fix());
                });
    }

    private static Consumer<SSLParameters> suite(String name) {
        return only -> {
            only.setProtocols(new String[] {TLS_1_2});
            only.setCipherSuites(new String[] {name});
        };
    }

    private ServerSocket listen() throws IOException {
        return server(any -> {}).getServerSocketFactory().createServerSocket(0, 2, InetAddress.getLoopbackAddress());
    }

    private static SSLSocket connect(SSLContext client, ServerSocket server) throws IOException {
        return (SSLSocket) client.getSocketFactory().createSocket("localhost", server.getLocalPort());
    }

    private static void send(ServerSocket server, String text) throws IOException {
        try (Socket client = new Socket(server.getInetAddress(), server.getLocalPort());
                SSLSocket accepted = (SSLSocket) server.accept()) {
            client.getOutputStream().write(text.getBytes(StandardCharsets.ISO_8859_1));
            client.shutdownOutput();
            assertThatThrownBy(accepted::startHandshake).isInstanceOf(IOException.class);
        }
    }

    private SSLContext client(TestCertificate identity, TestCertificate trusted) {
        return open(TestFiles.parameters(identity, trusted), ofClient).client().sslContext();
    }

    private SSLContext demanding() {
        return server(parameters -> parameters.getServerParameters().setClientAuthentication("REQUIRE"));
    }

    private SSLContext server(Consumer<SSLContextParameters> limits) {
        SSLContextParameters parameters = TestFiles.parameters(SERVER, CA);
        limits.accept(parameters);
        return open(parameters, ofServer).server().sslContext();
    }

    /** The material is in memory, so there is no watcher to close. */
    private static TlsContext open(SSLContextParameters parameters, Failures failures) {
        TlsContext context = parameters.open();
        context.addListener(failures);
        return context;
    }
}
