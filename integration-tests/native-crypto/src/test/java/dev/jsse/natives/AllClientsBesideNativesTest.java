package dev.jsse.natives;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.testing.Handshake;
import dev.jsse.testing.PlainJsse;
import io.netty.buffer.ByteBufAllocator;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslProvider;
import io.netty.util.ReferenceCountUtil;
import javax.crypto.Cipher;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;
import org.junit.jupiter.api.Test;

class AllClientsBesideNativesTest extends NettyFixture {

    @Test
    void correttoStaysBeneathAndTcnativeBehavesAsWithoutUs() throws Exception {
        properties.put("ssl.component.all-clients.use-global-ssl-context-parameters", true);
        start();

        assertThat(Cipher.getInstance("AES/GCM/NoPadding").getProvider().getName())
                .isEqualTo("AmazonCorrettoCryptoProvider");
        assertThat(clientNameOf(handMade(SslProvider.JDK))).isEqualTo("server");
        assertThat(clientNameOf(nativeClient("localhost"))).isEqualTo("server");
        SSLEngine passedBy = handMade(SslProvider.OPENSSL);
        assertThatThrownBy(() -> clientNameOf(passedBy))
                .isInstanceOf(SSLException.class)
                .hasStackTraceContaining("certification path");
        ReferenceCountUtil.release(passedBy);
    }

    private static SSLEngine handMade(SslProvider provider) throws SSLException {
        SslContext context = SslContextBuilder.forClient().sslProvider(provider).build();
        return context.newEngine(ByteBufAllocator.DEFAULT, "localhost", 443);
    }

    private static String clientNameOf(SSLEngine client) throws SSLException {
        SSLEngine server = peer(PlainJsse.context(SERVER, CA), "TLSv1.3");
        server.setNeedClientAuth(true);
        return Handshake.between(client, server).clientName();
    }
}
