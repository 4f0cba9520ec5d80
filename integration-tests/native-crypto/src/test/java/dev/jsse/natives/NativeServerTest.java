package dev.jsse.natives;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.jsse.testing.Handshake;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import io.netty.buffer.ByteBufAllocator;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.ssl.OpenSslEngine;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslHandler;
import io.netty.util.ReferenceCountUtil;
import io.netty.util.ReferenceCounted;
import java.nio.ByteBuffer;
import java.security.KeyPairGenerator;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLParameters;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.test.util.ReflectionTestUtils;

/** What a server on BoringSSL needs beyond the server contract. */
class NativeServerTest extends NettyFixture {

    private static final int BUFFER = 32 * 1024;

    @ParameterizedTest
    @ValueSource(strings = {"SunX509", "PKIX"})
    void eachKindOfKeyIsServedUnderEachKeyManager(String algorithm) throws SSLException {
        config("key-managers.algorithm", algorithm);
        start();
        for (TestCertificate identity : List.of(
                RSA_SERVER,
                CA.issue("p384").names("localhost").curve("secp384r1").build(),
                CA.issue("p521").names("localhost").curve("secp521r1").build(),
                SERVER)) {
            keys(identity);
            reload();
            for (String protocol : PROTOCOLS) {
                assertThat(connect(PlainJsse.context(null, CA), protocol).serverName())
                        .isEqualTo(TestFiles.commonName(identity.certificate()));
            }
        }
    }

    @Test
    void aKeyThatBoringSslLacksMovesToTheJdkAndBack() throws Exception {
        start();
        keys(CA.issue("edwards")
                .names("localhost")
                .keys(KeyPairGenerator.getInstance("Ed448").generateKeyPair())
                .build());
        reload();
        SSLEngine engine = anyServer();
        assertThat(engine).isNotInstanceOf(OpenSslEngine.class);
        assertThat(Handshake.between(peer(PlainJsse.context(null, CA), "TLSv1.3"), engine)
                        .serverName())
                .isEqualTo("edwards");
        keys(SERVER);
        reload();
        assertThat(connect(PlainJsse.context(null, CA), "TLSv1.3").serverName()).isEqualTo("server");
    }

    @Test
    void aTls12ListHoldsInItsOrder() throws SSLException {
        String chacha = "TLS_ECDHE_ECDSA_WITH_CHACHA20_POLY1305_SHA256";
        config("cipher-suites", chacha + ",TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256");
        start();
        SSLContext client = PlainJsse.context(null, CA);
        assertThat(connect(client, "TLSv1.2").suite()).isEqualTo(chacha);
        assertThatThrownBy(() -> connect(client, "TLSv1.3")).isInstanceOf(SSLException.class);
        SSLEngine other = peer(client, "TLSv1.2");
        other.setEnabledCipherSuites(new String[] {"TLS_ECDHE_ECDSA_WITH_AES_256_GCM_SHA384"});
        assertThatThrownBy(() -> Handshake.between(other, nativeServer())).isInstanceOf(SSLException.class);
    }

    @Test
    @EnabledForJreRange(min = JRE.JAVA_20)
    void namedGroupsHold() throws Exception {
        config("named-groups", "secp384r1");
        start();
        assertThat(Handshake.between(offering("secp384r1"), nativeServer()).serverName())
                .isEqualTo("server");
        SSLEngine other = offering("x25519");
        assertThatThrownBy(() -> Handshake.between(other, nativeServer())).isInstanceOf(SSLException.class);
    }

    @Test
    void aTicketEndsWithTheSessionTimeout() throws SSLException {
        config("session-timeout", 1);
        start();
        SSLContext client = PlainJsse.context(null, CA);
        AtomicReference<Handshake> first = new AtomicReference<>();
        await().pollDelay(Duration.ZERO).until(() -> {
            first.set(connect(client, "TLSv1.3"));
            return connect(client, "TLSv1.3").resumed(first.get());
        });
        await().until(() -> !connect(client, "TLSv1.3").resumed(first.get()));
    }

    @ParameterizedTest
    @ValueSource(strings = {"TLSv1.3", "TLSv1.2"})
    void aClientOfARemovedCaCannotResume(String protocol) throws SSLException {
        config("server-parameters.client-authentication", "require");
        start();
        SSLContext client = PlainJsse.context(ALICE, CA);
        Handshake first = connect(client, protocol);
        Handshake second = connect(client, protocol);
        assertThat(second.resumed(first)).isTrue();
        assertThat(second.clientName()).isEqualTo("alice");
        releaseEngines();
        trust(FOREIGN_CA);
        reload();
        assertThatThrownBy(() -> connect(client, protocol)).isInstanceOf(SSLException.class);
        assertThat(refusals).singleElement().asString().contains("CN=alice");
    }

    @Test
    void connectionsStartWhileContextsAreFreed() throws Exception {
        start();
        SslContext context = serverContext();
        Set<ReferenceCounted> seen = ConcurrentHashMap.newKeySet();
        AtomicBoolean rotating = new AtomicBoolean(true);
        Runnable connecting = () -> {
            while (rotating.get()) {
                SSLEngine engine = context.newEngine(ByteBufAllocator.DEFAULT);
                seen.add(contextOf(engine));
                ReferenceCountUtil.release(engine);
            }
        };
        List<FutureTask<Object>> threads =
                List.of(new FutureTask<>(connecting, null), new FutureTask<>(connecting, null));
        threads.forEach(thread -> new Thread(thread).start());
        try {
            for (int i = 0; i < 6; i++) {
                trust(i % 2 == 0 ? FOREIGN_CA : CA);
                reload();
            }
        } finally {
            rotating.set(false);
        }
        for (FutureTask<Object> thread : threads) {
            thread.get();
        }
        stop();
        assertThat(seen).hasSizeGreaterThan(1).allMatch(one -> one.refCnt() == 0);
    }

    @Test
    void aReplacedContextIsFreedWithItsLastConnection() throws SSLException {
        start();
        SslHandler handler = serverContext().newHandler(ByteBufAllocator.DEFAULT);
        EmbeddedChannel channel = new EmbeddedChannel(handler);
        SSLEngine halfway = nativeServer();
        ReferenceCounted old = contextOf(handler.engine());
        keys(RSA_SERVER);
        reload();
        assertThat(contextOf(nativeServer())).isNotSameAs(old);
        assertThat(Handshake.between(peer(PlainJsse.context(null, CA), "TLSv1.3"), halfway)
                        .serverName())
                .isEqualTo("server");
        releaseEngines();
        assertThat(old.refCnt()).isOne();
        channel.finishAndReleaseAll();
        assertThat(old.refCnt()).isZero();
    }

    @Test
    void closingFreesTheContextAndLeavesTheJdk() throws SSLException {
        start();
        SslContext context = serverContext();
        ReferenceCounted last = contextOf(nativeServer());
        stop();
        assertThat(last.refCnt()).isZero();
        assertThat(Handshake.between(
                                peer(PlainJsse.context(null, CA), "TLSv1.3"),
                                context.newEngine(ByteBufAllocator.DEFAULT))
                        .serverName())
                .isEqualTo("server");
    }

    private Handshake connect(SSLContext client, String protocol) throws SSLException {
        Handshake handshake = Handshake.between(peer(client, protocol), nativeServer());
        // BoringSSL sends its tickets with the first data.
        ByteBuffer wire = ByteBuffer.allocate(BUFFER);
        handshake.server().wrap(ByteBuffer.allocate(1), wire);
        for (wire.flip(); wire.hasRemaining(); ) {
            handshake.client().unwrap(wire, ByteBuffer.allocate(BUFFER));
        }
        return handshake;
    }

    private static SSLEngine offering(String group) throws ReflectiveOperationException {
        SSLEngine engine = peer(PlainJsse.context(null, CA), "TLSv1.3");
        SSLParameters parameters = engine.getSSLParameters();
        SSLParameters.class.getMethod("setNamedGroups", String[].class).invoke(parameters, (Object)
                new String[] {group});
        engine.setSSLParameters(parameters);
        return engine;
    }

    private static ReferenceCounted contextOf(SSLEngine engine) {
        return (ReferenceCounted) ReflectionTestUtils.getField(engine, "parentContext");
    }
}
