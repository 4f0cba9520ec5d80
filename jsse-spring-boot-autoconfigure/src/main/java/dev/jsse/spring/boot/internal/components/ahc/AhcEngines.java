package dev.jsse.spring.boot.internal.components.ahc;

import dev.jsse.TlsSide;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.components.jsse.StricterSettings;
import dev.jsse.spring.boot.netty.NettyContexts;
import io.netty.buffer.ByteBufAllocator;
import io.netty.handler.ssl.SslContext;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import javax.net.ssl.SSLEngine;
import org.asynchttpclient.AsyncHttpClientConfig;
import org.asynchttpclient.config.AsyncHttpClientConfigDefaults;
import org.asynchttpclient.netty.ssl.SslEngineFactoryBase;

/** Gives every engine its host, which AsyncHttpClient's own factory may hold back. */
final class AhcEngines extends SslEngineFactoryBase {

    private final TlsComponent tls;
    private final SslContext http1;
    private final SslContext http2;

    AhcEngines(TlsComponent tls) {
        TlsSide side = tls.client();
        this.tls = tls;
        this.http1 = NettyContexts.clientEngines(side, false);
        this.http2 = NettyContexts.clientEngines(side, true);
    }

    /** Called as each client is made. Only AsyncHttpClient's own factory reads these options. */
    @Override
    public void init(AsyncHttpClientConfig config) {
        if (config.getSslContext() != null) {
            throw tls.conflict("AsyncHttpClient's own sslContext", "the client's TLS");
        }
        boolean ownProtocols =
                !Arrays.equals(config.getEnabledProtocols(), AsyncHttpClientConfigDefaults.defaultEnabledProtocols());
        if (StricterSettings.in(
                ownProtocols ? config.getEnabledProtocols() : null, config.getEnabledCipherSuites(), tls.client())) {
            throw tls.conflict(
                    "AsyncHttpClient's stricter enabledProtocols or enabledCipherSuites", "the client's TLS");
        }
        Map<String, Boolean> options = new TreeMap<>(Map.of(
                "useInsecureTrustManager",
                config.isUseInsecureTrustManager(),
                "useOpenSsl",
                config.isUseOpenSsl(),
                "disableHttpsEndpointIdentificationAlgorithm",
                config.isDisableHttpsEndpointIdentificationAlgorithm(),
                "enabledProtocols",
                ownProtocols,
                "enabledCipherSuites",
                config.getEnabledCipherSuites() != null && config.getEnabledCipherSuites().length > 0,
                "sslSessionCacheSize",
                config.getSslSessionCacheSize() > 0,
                "sslSessionTimeout",
                config.getSslSessionTimeout() > 0));
        options.values().removeIf(isSet -> !isSet);
        if (!options.isEmpty()) {
            tls.warnReplaced("AsyncHttpClient's own " + String.join(", ", options.keySet()));
        }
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
