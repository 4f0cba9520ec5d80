package dev.jsse;

import static dev.jsse.Fixtures.CA;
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
import java.nio.ByteBuffer;
import java.security.KeyPairGenerator;
import java.util.stream.IntStream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLParameters;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Where the JDK ends a handshake by itself, the line says so and names the setting. */
class JvmLimitsTest {

    private static final String OURS = "Our own JVM ended the handshake";

    private final TlsContext tls = TestFiles.parameters(SERVER, CA).open();
    private final Failures failures = Failures.of(tls);
    private final SSLContext client = tls.client().sslContext();

    @AfterEach
    void nothingElseWasReported() {
        tls.close();
        assertThat(failures.take()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {TLS_1_2, TLS_1_3})
    void aCertificateRequestThatNamesTooManyCas(String protocol) throws SSLException {
        Handshake.between(Fixtures.engine(client, "localhost", protocol), asking(5));
        assertThatThrownBy(() -> Handshake.between(Fixtures.engine(client, "localhost", protocol), asking(13)))
                .isInstanceOf(SSLException.class);
        failures.next(Reason.OTHER, OURS, "(32768)", "jdk.tls.maxHandshakeMessageSize");
    }

    @ParameterizedTest
    @EnumSource
    void aChainThatIsTooLong(Transport way) {
        TestCertificate issuer = CA;
        for (int i = 0; i < 11; i++) {
            issuer = issuer.issue("CA " + i).ca().build();
        }
        assertThat(way.meet(client, TLS_1_3, PlainJsse.context(issuer.localhost("deep"), CA)))
                .isFalse();
        failures.next(Reason.OTHER, OURS, "jdk.tls.maxCertificateChainLength", "jdk.tls.client.maxInbound");
    }

    @Test
    void aProtocolThatTheJvmDisables() {
        SSLEngine engine = Fixtures.engine(client, "localhost");
        engine.setEnabledProtocols(new String[] {"TLSv1"});
        assertThatThrownBy(engine::beginHandshake).isInstanceOf(SSLException.class);
        failures.next(Reason.OTHER, OURS, "No appropriate protocol", "jdk.tls.disabledAlgorithms");
    }

    @Test
    void aKeyThatIsTooSmall() throws Exception {
        KeyPairGenerator generator = KeyPairGenerator.getInstance("RSA");
        generator.initialize(768);
        TestCertificate weak =
                CA.issue("Weak CA").ca().keys(generator.generateKeyPair()).build();
        assertThat(Transport.ENGINES.meet(client, TLS_1_2, PlainJsse.context(weak.localhost("server"), CA)))
                .isFalse();
        failures.next(Reason.INVALID, "jdk.certpath.disabledAlgorithms");
    }

    @Test
    void noSharedApplicationProtocol() {
        SSLEngine server = speaking(tls.server().sslContext().createSSLEngine(), "h2");
        SSLEngine stranger = speaking(Fixtures.engine(Fixtures.plainClient(), "localhost"), "imap");
        assertThatThrownBy(() -> Handshake.between(stranger, server)).isInstanceOf(SSLException.class);
        failures.next(Reason.OTHER, "side=server", OURS, "ALPN");
    }

    @Test
    void anyOtherRuleIsOursTooAndNotInThePeersLog() throws SSLException {
        SSLEngine engine = Fixtures.engine(client, "localhost");
        engine.wrap(ByteBuffer.allocate(0), ByteBuffer.allocate(20_000));
        ByteBuffer unknownMessage = ByteBuffer.wrap(new byte[] {22, 3, 3, 0, 4, 99, 0, 0, 0});
        assertThatThrownBy(() -> engine.unwrap(unknownMessage, ByteBuffer.allocate(20_000)))
                .isInstanceOf(SSLException.class);
        failures.next(Reason.OTHER, OURS, "javax.net.debug");
    }

    /** A server whose certificate request names this many CAs of 3 kB each. */
    private static SSLEngine asking(int count) {
        TestCertificate[] cas = IntStream.range(0, count)
                .mapToObj(i -> TestCertificate.ca(i + "x".repeat(3000)))
                .toArray(TestCertificate[]::new);
        SSLEngine server = PlainJsse.context(SERVER, cas).createSSLEngine();
        server.setUseClientMode(false);
        server.setWantClientAuth(true);
        return server;
    }

    private static SSLEngine speaking(SSLEngine engine, String protocol) {
        SSLParameters parameters = engine.getSSLParameters();
        parameters.setApplicationProtocols(new String[] {protocol});
        engine.setSSLParameters(parameters);
        return engine;
    }
}
