package dev.jsse.spring.boot.internal.components.undertow;

import dev.jsse.TlsSide;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.undertow.UndertowHttps;
import io.undertow.Undertow;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.xnio.Option;
import org.xnio.OptionMap;
import org.xnio.Options;
import org.xnio.Sequence;
import org.xnio.SslClientAuthMode;

/** Adds listeners that keep to a side, whatever socket options the builder has for its other listeners. */
final class SideListeners implements UndertowHttps, SmartInitializingSingleton {

    private static final Log LOG = LogFactory.getLog(SideListeners.class);
    private static final String HTTP_2_SUITE = "TLS_ECDHE_RSA_WITH_AES_128_GCM_SHA256";

    private final TlsComponent tls;
    private final TlsSide side;
    private final List<Undertow.Builder> unchecked = new ArrayList<>();
    private boolean started;

    SideListeners(TlsComponent tls) {
        this.tls = tls;
        this.side = tls.server();
    }

    @Override
    public synchronized Undertow.Builder addListener(Undertow.Builder builder, int port, String host) {
        // During start-up the check waits, so that it sees options that are set after this call.
        if (started) {
            warnOfOptions(builder);
        } else {
            unchecked.add(builder);
        }
        return builder.addListener(new Undertow.ListenerBuilder()
                .setType(Undertow.ListenerType.HTTPS)
                .setPort(port)
                .setHost(host)
                .setSslContext(side.sslContext())
                .setOverrideSocketOptions(options()));
    }

    @Override
    public synchronized void afterSingletonsInstantiated() {
        started = true;
        unchecked.forEach(this::warnOfOptions);
        unchecked.clear();
    }

    private void warnOfOptions(Undertow.Builder builder) {
        OptionMap ours = options();
        OptionMap theirs = Builders.socketOptions(builder);
        for (Option<?> option : ours) {
            if (theirs.contains(option) && !ours.get(option).equals(theirs.get(option))) {
                tls.warnReplaced("the builder's socket option " + option.getName() + " on the listener that it adds");
            }
        }
    }

    private OptionMap options() {
        return OptionMap.builder()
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
    }

    /** Undertow itself says so only at debug level. */
    static void warnIfHttp2IsDropped(TlsSide side) {
        if (!side.cipherSuites().contains(HTTP_2_SUITE)) {
            LOG.warn("Undertow drops HTTP/2 and speaks HTTP/1.1, because " + HTTP_2_SUITE
                    + " is not enabled. Enable that suite, even if only TLS 1.3 is used, to have HTTP/2.");
        }
    }
}
