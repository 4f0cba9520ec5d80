package dev.jsse.spring.boot.internal.components.undertow;

import dev.jsse.TlsSide;
import dev.jsse.spring.boot.undertow.UndertowHttps;
import io.undertow.Undertow;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.xnio.OptionMap;
import org.xnio.Options;
import org.xnio.Sequence;
import org.xnio.SslClientAuthMode;

/** Adds listeners that keep to a side, whatever socket options the builder has for its other listeners. */
record SideListeners(TlsSide side) implements UndertowHttps {

    private static final Log LOG = LogFactory.getLog(SideListeners.class);
    private static final String HTTP_2_SUITE = "TLS_ECDHE_RSA_WITH_AES_128_GCM_SHA256";

    @Override
    public Undertow.Builder addListener(Undertow.Builder builder, int port, String host) {
        OptionMap options = OptionMap.builder()
                .set(Options.SSL_ENABLED_PROTOCOLS, Sequence.of(side.protocols()))
                .set(Options.SSL_ENABLED_CIPHER_SUITES, Sequence.of(side.cipherSuites()))
                .set(
                        Options.SSL_CLIENT_AUTH_MODE,
                        switch (side.clientAuthentication()) {
                            case NONE -> SslClientAuthMode.NOT_REQUESTED;
                            case WANT -> SslClientAuthMode.REQUESTED;
                            case REQUIRE -> SslClientAuthMode.REQUIRED;
                        })
                .getMap();
        return builder.addListener(new Undertow.ListenerBuilder()
                .setType(Undertow.ListenerType.HTTPS)
                .setPort(port)
                .setHost(host)
                .setSslContext(side.sslContext())
                .setOverrideSocketOptions(options));
    }

    /** Undertow itself says so only at debug level. */
    void warnIfHttp2IsDropped() {
        if (!side.cipherSuites().contains(HTTP_2_SUITE)) {
            LOG.warn("Undertow drops HTTP/2 and speaks HTTP/1.1, because " + HTTP_2_SUITE
                    + " is not enabled. Enable that suite, even if only TLS 1.3 is used, to have HTTP/2.");
        }
    }
}
