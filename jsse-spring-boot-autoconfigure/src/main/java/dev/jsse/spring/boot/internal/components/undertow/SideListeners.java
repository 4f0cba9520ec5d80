package dev.jsse.spring.boot.internal.components.undertow;

import dev.jsse.TlsSide;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.boot.WarningLog;
import dev.jsse.spring.boot.internal.components.jsse.StricterSettings;
import dev.jsse.spring.boot.undertow.UndertowHttps;
import io.undertow.Undertow;
import java.util.ArrayList;
import java.util.List;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.xnio.Option;
import org.xnio.OptionMap;
import org.xnio.Options;
import org.xnio.Sequence;
import org.xnio.SslClientAuthMode;

/** Adds listeners that keep to a side, and refuses a builder whose own socket options are stricter. */
final class SideListeners implements UndertowHttps, SmartInitializingSingleton {

    private static final String SUBJECT = "the listener that UndertowHttps adds";
    private static final String HTTP_2_SUITE = "TLS_ECDHE_RSA_WITH_AES_128_GCM_SHA256";

    private final TlsComponent tls;
    private final TlsSide side;
    private final List<Undertow.Builder> unchecked = new ArrayList<>();
    private boolean started;

    SideListeners(TlsComponent tls, TlsSide side) {
        this.tls = tls;
        this.side = side;
    }

    @Override
    public synchronized Undertow.Builder addListener(Undertow.Builder builder, int port, String host) {
        // Options may be set after this call, so they are checked again when start-up ends, and at the first
        // connection.
        refuseStricterOptions(builder);
        if (started) {
            checkOptions(builder);
        } else {
            unchecked.add(builder);
        }
        UndertowBuilders.keepOcspOffIoThreads(builder, side);
        return builder.addListener(new Undertow.ListenerBuilder()
                .setType(Undertow.ListenerType.HTTPS)
                .setPort(port)
                .setHost(host)
                .setSslContext(CheckedContext.of(tls.server().sslContext(), () -> refuseStricterOptions(builder)))
                .setOverrideSocketOptions(options()));
    }

    @Override
    public synchronized void afterSingletonsInstantiated() {
        started = true;
        unchecked.forEach(this::checkOptions);
        unchecked.clear();
    }

    private void checkOptions(Undertow.Builder builder) {
        refuseStricterOptions(builder);
        OptionMap ours = options();
        OptionMap theirs = UndertowBuilders.socketOptions(builder);
        for (Option<?> option : ours) {
            if (theirs.contains(option) && !ours.get(option).equals(theirs.get(option))) {
                tls.warnReplaced("the builder's socket option " + option.getName() + " on the listener that it adds");
            }
        }
    }

    private void refuseStricterOptions(Undertow.Builder builder) {
        OptionMap theirs = UndertowBuilders.socketOptions(builder);
        SslClientAuthMode mode = theirs.get(Options.SSL_CLIENT_AUTH_MODE, SslClientAuthMode.NOT_REQUESTED);
        if (mode != SslClientAuthMode.NOT_REQUESTED
                && mode != clientAuthMode()
                && clientAuthMode() != SslClientAuthMode.REQUIRED) {
            throw tls.conflict("The builder's socket option SSL_CLIENT_AUTH_MODE=" + mode, SUBJECT);
        }
        if (StricterSettings.in(
                names(theirs, Options.SSL_ENABLED_PROTOCOLS), names(theirs, Options.SSL_ENABLED_CIPHER_SUITES), side)) {
            throw tls.conflict(
                    "The builder's socket option SSL_ENABLED_PROTOCOLS or SSL_ENABLED_CIPHER_SUITES", SUBJECT);
        }
    }

    private static String[] names(OptionMap options, Option<Sequence<String>> option) {
        return options.get(option, Sequence.empty()).toArray(new String[0]);
    }

    private OptionMap options() {
        return OptionMap.builder()
                .set(Options.SSL_ENABLED_PROTOCOLS, Sequence.of(side.protocols()))
                .set(Options.SSL_ENABLED_CIPHER_SUITES, Sequence.of(side.cipherSuites()))
                .set(Options.SSL_CLIENT_AUTH_MODE, clientAuthMode())
                .getMap();
    }

    private SslClientAuthMode clientAuthMode() {
        return switch (side.clientAuthentication()) {
            case NONE -> SslClientAuthMode.NOT_REQUESTED;
            case WANT -> SslClientAuthMode.REQUESTED;
            case REQUIRE -> SslClientAuthMode.REQUIRED;
        };
    }

    /** Undertow itself says so only at debug level. */
    static void warnIfHttp2IsDropped(TlsSide side) {
        if (!side.cipherSuites().contains(HTTP_2_SUITE)) {
            WarningLog.warn(
                    SideListeners.class,
                    "Undertow drops HTTP/2 and speaks HTTP/1.1, because " + HTTP_2_SUITE
                            + " is not enabled. Enable that suite, even if only TLS 1.3 is used, to have HTTP/2.");
        }
    }
}
