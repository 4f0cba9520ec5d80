package dev.jsse.natives;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.HandshakeFailure.Reason;
import dev.jsse.spring.boot.TlsContexts;
import dev.jsse.testing.Failures;
import dev.jsse.testing.Handshake;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestCertificate;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.ssl.OpenSslEngine;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslHandler;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.locks.LockSupport;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;
import org.junit.jupiter.api.Test;

/** A handshake that fails on tcnative is explained as on the JDK's engine. */
class NativeFailureTest extends NettyFixture {

    private static final TestCertificate MALLORY = FOREIGN_CA.issue("mallory").build();

    private Failures failures;

    @Test
    void aServerExplainsAFailedHandshake() {
        config("server-parameters.client-authentication", "require");
        listen();
        for (String protocol : PROTOCOLS) {
            serve(peer(PlainJsse.context(ALICE, CA), protocol));
            channel(serverHandler()).close();
            assertThat(failures.take()).as("a good client and a probe").isEmpty();

            serve(peer(PlainJsse.context(null, CA), protocol));
            failures.next(Reason.NO_CERTIFICATE, "['CN=Our CA']");
            serve(peer(PlainJsse.context(MALLORY, CA), protocol));
            failures.next(Reason.UNTRUSTED, "side=server", "CN=mallory");
            serve(peer(PlainJsse.context(ALICE, FOREIGN_CA), protocol));
            failures.next(Reason.PEER_REFUSED_US, "We presented 'CN=server'", "certificate_unknown");
        }
        SSLEngine rsaOnly = peer(PlainJsse.context(ALICE, CA), "TLSv1.2");
        rsaOnly.setEnabledCipherSuites(new String[] {"TLS_ECDHE_RSA_WITH_AES_128_GCM_SHA256"});
        serve(rsaOnly);
        failures.next(Reason.NO_SHARED_SUITE, "another kind of key");

        channel(serverHandler()).writeInbound(Unpooled.copiedBuffer("GET / HTTP/1.1\r\n", StandardCharsets.US_ASCII));
        failures.next(Reason.NOT_TLS, "plain HTTP");
        assertThat(failures.take()).isEmpty();
    }

    @Test
    void aClientExplainsAFailedHandshake() {
        listen();
        for (String protocol : PROTOCOLS) {
            visit(PlainJsse.context(SERVER, CA), protocol);
            assertThat(failures.take()).as("a good server").isEmpty();

            visit(PlainJsse.context(FOREIGN_CA.localhost("foreign"), CA), protocol);
            failures.next(Reason.UNTRUSTED, "side=client peer=localhost:443");
            visit(PlainJsse.context(SERVER, FOREIGN_CA), protocol);
            failures.next(Reason.PEER_REFUSED_US, "asked for a certificate from [CN=Foreign CA]");
        }
        assertThat(failures.take()).isEmpty();
    }

    @Test
    void anEngineWithNoHandlerStillReportsWhomItRefuses() {
        listen();
        SSLEngine server = peer(PlainJsse.context(FOREIGN_CA.localhost("foreign"), CA), "TLSv1.3");

        assertThatThrownBy(() -> Handshake.between(nativeClient("localhost"), server))
                .isInstanceOf(SSLException.class);
        failures.next(Reason.UNTRUSTED, "side=client peer=localhost:443");
    }

    @Test
    void noSessionResumesPastTheEndOfThePeersCertificate() throws SSLException {
        config("server-parameters.client-authentication", "require");
        listen();
        Handshake.between(peer(PlainJsse.context(ALICE, CA), "TLSv1.2"), nativeServer());
        TestCertificate brief = CA.issue("brief")
                .valid(Duration.ofDays(-1), Duration.ofSeconds(4))
                .build();
        SSLContext client = PlainJsse.context(brief, CA);
        Handshake first = Handshake.between(peer(client, "TLSv1.2"), nativeServer());
        assertThat(Handshake.between(peer(client, "TLSv1.2"), nativeServer()).resumed(first))
                .isTrue();

        Instant end = brief.certificate().getNotAfter().toInstant().plusMillis(1);
        while (!Instant.now().isAfter(end)) {
            LockSupport.parkUntil(end.toEpochMilli() + 1);
        }
        assertThatThrownBy(() -> Handshake.between(peer(client, "TLSv1.2"), nativeServer()))
                .isInstanceOf(SSLException.class);
        failures.next(Reason.VALIDITY, "CN=brief");
    }

    private void listen() {
        start();
        failures = Failures.of(application.getBean(TlsContexts.class).global().orElseThrow());
    }

    private SslHandler serverHandler() {
        return serverContext().newHandler(ByteBufAllocator.DEFAULT);
    }

    private void serve(SSLEngine client) {
        client.setUseClientMode(true);
        meet(serverHandler(), client);
    }

    private void visit(SSLContext server, String protocol) {
        SSLEngine engine = peer(server, protocol);
        engine.setUseClientMode(false);
        engine.setNeedClientAuth(true);
        meet(
                application
                        .getBean("nettyClientSslContext", SslContext.class)
                        .newHandler(ByteBufAllocator.DEFAULT, "localhost", 443),
                engine);
    }

    private static void meet(SslHandler ours, SSLEngine theirs) {
        assertThat(ours.engine()).isInstanceOf(OpenSslEngine.class);
        EmbeddedChannel near = channel(ours);
        EmbeddedChannel far = channel(new SslHandler(theirs));
        for (int round = 0; round < 10; round++) {
            pass(near, far);
            pass(far, near);
        }
        near.finishAndReleaseAll();
        far.finishAndReleaseAll();
    }

    private static void pass(EmbeddedChannel from, EmbeddedChannel to) {
        for (ByteBuf bytes = from.readOutbound(); bytes != null; bytes = from.readOutbound()) {
            if (to.isOpen()) {
                to.writeInbound(bytes);
            } else {
                bytes.release();
            }
        }
    }

    /** Like a server, it swallows the exception. */
    private static EmbeddedChannel channel(SslHandler handler) {
        return new EmbeddedChannel(handler, new ChannelInboundHandlerAdapter() {
            @Override
            public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
                context.close();
            }
        });
    }
}
