package dev.jsse.natives;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.jsse.testing.OcspResponder;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestCertificate;
import io.netty.bootstrap.Bootstrap;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.ByteBufAllocator;
import io.netty.channel.Channel;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.DefaultEventLoopGroup;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.local.LocalAddress;
import io.netty.channel.local.LocalChannel;
import io.netty.channel.local.LocalServerChannel;
import io.netty.handler.ssl.OpenSslEngine;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslHandler;
import java.time.Duration;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLEngine;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** One event loop serves all connections while an OCSP responder hangs. */
@Tag("slow")
class SlowResponderTest extends NettyFixture {

    private static final Duration GENEROUS = Duration.ofSeconds(20);

    private final OcspResponder responder = new OcspResponder(CA);

    @SuppressWarnings("deprecation") // Netty 4.1 has no other.
    private final EventLoopGroup loop = new DefaultEventLoopGroup(1);

    @AfterEach
    void stopLoop() {
        responder.close();
        loop.shutdownGracefully(0, 0, TimeUnit.SECONDS).syncUninterruptibly();
    }

    @ParameterizedTest(name = "as client: {0}")
    @ValueSource(booleans = {true, false})
    void aHandshakeWaitsForItsAnswerOffTheEventLoop(boolean client) {
        properties.put("ssl.native-crypto", "auto");
        config("trust-managers.revocation.ocsp", "soft-fail");
        config("server-parameters.client-authentication", "require");
        start();
        responder.life = Duration.ofHours(1);
        TestCertificate known =
                CA.issue("known").names("localhost").ocsp(responder.url()).build();
        TestCertificate revoked =
                CA.issue("revoked").names("localhost").ocsp(responder.url()).build();
        responder.revoked.add(revoked.certificate().getSerialNumber());
        assertThat(handshake(client, known)).succeedsWithin(GENEROUS);

        responder.hang();
        Future<?> waiting = handshake(client, revoked);
        await().atMost(GENEROUS).until(() -> responder.requests.get() == 2);
        // On the event loop, the wait would have had to end before this handshake could.
        assertThat(handshake(client, known)).succeedsWithin(GENEROUS);
        assertThat(waiting).isNotDone();

        responder.resume();
        assertThat(waiting).failsWithin(GENEROUS);
        assertThat(refusals).singleElement().asString().contains("was revoked");
    }

    /** The handshake of our end. */
    private Future<?> handshake(boolean client, TestCertificate identity) {
        SslHandler ours = client
                ? application
                        .getBean("nettyClientSslContext", SslContext.class)
                        .newHandler(ByteBufAllocator.DEFAULT, "localhost", 443)
                : serverContext().newHandler(ByteBufAllocator.DEFAULT);
        assertThat(ours.engine() instanceof OpenSslEngine).as("on tcnative").isEqualTo(!client);
        SSLEngine engine = peer(PlainJsse.context(identity, CA), "TLSv1.3");
        engine.setUseClientMode(!client);
        SslHandler theirs = new SslHandler(engine);
        ours.setHandshakeTimeoutMillis(0);
        theirs.setHandshakeTimeoutMillis(0);
        Channel listener = new ServerBootstrap()
                .group(loop)
                .channel(LocalServerChannel.class)
                .childHandler(adding(client ? theirs : ours))
                .bind(LocalAddress.ANY)
                .syncUninterruptibly()
                .channel();
        new Bootstrap()
                .group(loop)
                .channel(LocalChannel.class)
                .handler(adding(client ? ours : theirs))
                .connect(listener.localAddress())
                .syncUninterruptibly();
        return ours.handshakeFuture();
    }

    private static ChannelInitializer<Channel> adding(SslHandler handler) {
        return new ChannelInitializer<>() {
            @Override
            protected void initChannel(Channel channel) {
                channel.pipeline().addLast(handler);
            }
        };
    }
}
