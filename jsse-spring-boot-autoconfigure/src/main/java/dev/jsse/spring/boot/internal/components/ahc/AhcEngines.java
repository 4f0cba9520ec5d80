package dev.jsse.spring.boot.internal.components.ahc;

import dev.jsse.TlsSide;
import dev.jsse.spring.boot.netty.NettyContexts;
import io.netty.buffer.ByteBufAllocator;
import io.netty.handler.ssl.SslContext;
import javax.net.ssl.SSLEngine;
import org.asynchttpclient.AsyncHttpClientConfig;
import org.asynchttpclient.netty.ssl.SslEngineFactoryBase;

/** Gives every engine its host, which AsyncHttpClient's own factory may hold back. */
final class AhcEngines extends SslEngineFactoryBase {

    private final SslContext http1;
    private final SslContext http2;

    AhcEngines(TlsSide side) {
        this.http1 = NettyContexts.client(side, false);
        this.http2 = NettyContexts.client(side, true);
    }

    /** The only one that versions without HTTP/2 call. */
    @Override
    public SSLEngine newSslEngine(AsyncHttpClientConfig config, String host, int port) {
        return http1.newEngine(ByteBufAllocator.DEFAULT, domain(host), port);
    }

    @Override
    public SSLEngine newSslEngine(AsyncHttpClientConfig config, String host, int port, boolean http2Allowed) {
        return http2Allowed && config.isHttp2Enabled()
                ? http2.newEngine(ByteBufAllocator.DEFAULT, domain(host), port)
                : newSslEngine(config, host, port);
    }
}
