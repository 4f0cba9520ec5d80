package dev.jsse.natives;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.jsse.testing.Handshake;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.Records;
import dev.jsse.testing.TestCertificate;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.ssl.SslHandler;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Connections on tcnative end when the trust in their peer is withdrawn, with our handler or as bare engines. */
class NativeOpenConnectionsTest extends NettyFixture {

    private static final TestCertificate PARTNER =
            FOREIGN_CA.issue("Issuing CA").ca().build().localhost("partner");
    private static final TestCertificate COLLEAGUE =
            CA.issue("Our issuing CA").ca().build().localhost("colleague");

    @ParameterizedTest
    @ValueSource(strings = {"TLSv1.3", "TLSv1.2"})
    void withdrawnTrustEndsConnectionsOnBothSidesWhetherResumedOrNot(String protocol) throws SSLException {
        config("server-parameters.client-authentication", "require");
        trust(CA, FOREIGN_CA);
        start();
        List<Handshake> staying = connections(PlainJsse.context(COLLEAGUE, CA), protocol);
        SSLContext partner = PlainJsse.context(PARTNER, CA);
        List<Handshake> ending = connections(partner, protocol);
        assertThat(ending.get(1).resumed(ending.get(0))).isTrue();
        assertThat(ending).allMatch(Records::passBothWays);
        SSLEngine waiting = nativeServer();

        trust(CA);
        reload();
        assertThat(staying).allMatch(Records::passBothWays);
        assertThat(ending)
                .noneMatch(open -> Records.pass(open.client(), open.server()))
                .noneMatch(open -> Records.pass(open.server(), open.client()));
        assertThat(refusals).hasSameSizeAs(ending);

        // Its context is the old one, which still honours the ticket.
        Handshake late = Handshake.between(peer(partner, protocol), waiting);
        await().until(() -> !Records.pass(late.client(), late.server()));
    }

    /** The request comes in one read with the end of a handshake that resumes on the context from before. */
    @ParameterizedTest
    @ValueSource(strings = {"TLSv1.3", "TLSv1.2"})
    void aHandlerDeliversNothingFromAPeerThatResumesLate(String protocol) throws SSLException {
        config("server-parameters.client-authentication", "require");
        trust(CA, FOREIGN_CA);
        start();
        SSLContext colleague = PlainJsse.context(COLLEAGUE, CA);
        SSLContext partner = PlainJsse.context(PARTNER, CA);
        accept(colleague, protocol);
        accept(partner, protocol);
        EmbeddedChannel staying = new EmbeddedChannel(serverContext().newHandler(ByteBufAllocator.DEFAULT));
        EmbeddedChannel ending = new EmbeddedChannel(serverContext().newHandler(ByteBufAllocator.DEFAULT));
        trust(CA);
        reload();

        request(peer(colleague, protocol), staying);
        assertThat(staying.inboundMessages()).hasSize(1);
        staying.finishAndReleaseAll();
        request(peer(partner, protocol), ending);
        assertThat(refusals).last().asString().contains("CN=partner", "no longer trusted");
        assertThat(ending.inboundMessages()).isEmpty();
        assertThat(ending.isOpen()).isFalse();
    }

    @Test
    void inALibrarysOwnHandlerThePeerIsToldOfTheEnd() throws SSLException {
        config("server-parameters.client-authentication", "require");
        start();
        SSLEngine client = peer(PlainJsse.context(ALICE, CA), "TLSv1.3");
        EmbeddedChannel server = new EmbeddedChannel(new SslHandler(nativeServer()));
        request(client, server);
        assertThat(server.releaseInbound()).isTrue();

        trust(FOREIGN_CA);
        reload();
        ByteBuffer sent = ByteBuffer.allocate(65_536);
        client.wrap(ByteBuffer.allocate(1), sent);
        server.writeInbound(Unpooled.wrappedBuffer(sent.flip()));
        assertThat(server.inboundMessages()).isEmpty();
        for (ByteBuf answer = server.readOutbound(); answer != null; answer = server.readOutbound()) {
            ByteBuffer received = answer.nioBuffer();
            while (received.hasRemaining() && !client.isInboundDone()) {
                client.unwrap(received, ByteBuffer.allocate(20_000));
            }
            answer.release();
        }
        assertThat(client.isInboundDone() || !server.isOpen()).isTrue();
    }

    private static void request(SSLEngine client, EmbeddedChannel server) throws SSLException {
        client.setUseClientMode(true);
        ByteBuffer request = ByteBuffer.allocate(1);
        ByteBuffer received = ByteBuffer.allocate(65_536);
        for (int flight = 0; flight < 2; flight++) {
            ByteBuffer sent = ByteBuffer.allocate(65_536);
            for (int step = 0; step < 20; step++) {
                client.wrap(request, sent);
                client.unwrap(received.flip(), ByteBuffer.allocate(20_000));
                received.compact();
                for (Runnable task = client.getDelegatedTask(); task != null; task = client.getDelegatedTask()) {
                    task.run();
                }
            }
            server.writeInbound(Unpooled.wrappedBuffer(sent.flip()));
            for (ByteBuf answer = server.readOutbound(); answer != null; answer = server.readOutbound()) {
                received.put(answer.nioBuffer());
                answer.release();
            }
        }
    }

    /** BoringSSL sends its tickets with its first data. */
    private Handshake accept(SSLContext client, String protocol) throws SSLException {
        Handshake made = Handshake.between(peer(client, protocol), nativeServer());
        assertThat(Records.passBothWays(made)).isTrue();
        return made;
    }

    private List<Handshake> connections(SSLContext other, String protocol) throws SSLException {
        List<Handshake> all = new ArrayList<>();
        for (int i = 0; i < 2; i++) {
            all.add(accept(other, protocol));
        }
        for (int i = 0; i < 2; i++) {
            SSLEngine server = other.createSSLEngine();
            server.setEnabledProtocols(new String[] {protocol});
            all.add(Handshake.between(nativeClient("localhost"), server));
        }
        return all;
    }
}
