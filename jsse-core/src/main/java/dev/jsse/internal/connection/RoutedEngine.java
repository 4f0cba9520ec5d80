package dev.jsse.internal.connection;

import java.util.List;
import java.util.function.BiFunction;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;
import org.jspecify.annotations.Nullable;

/** An engine that is the JVM's own until it is put in client mode, because servers name their peer too. */
public final class RoutedEngine extends ForwardingEngine {

    private final SSLContext original;
    private final ClientRoute.Chooser routes;
    private final LibrarySettings settings = new LibrarySettings();
    private volatile boolean routed;

    public RoutedEngine(SSLContext original, ClientRoute.Chooser routes, String host, int port) {
        super(original.createSSLEngine(host, port));
        this.original = original;
        this.routes = routes;
        // Conscrypt's and BCJSSE's engines begin as clients.
        if (getUseClientMode()) {
            setUseClientMode(true);
        }
    }

    @Override
    public void setUseClientMode(boolean client) {
        // First, because it throws once the handshake has begun.
        super.setUseClientMode(client);
        ClientRoute route = client && !routed ? routes.choose(getPeerHost(), getPeerPort()) : null;
        if (route != null || (routed && !client)) {
            SSLEngine replaced = engine();
            SSLEngine next = (route == null ? original : route.context()).createSSLEngine(getPeerHost(), getPeerPort());
            next.setUseClientMode(client);
            forwardTo(next);
            routed = client;
            settings.replay(route);
            release(replaced);
        }
    }

    @Override
    public void setSSLParameters(SSLParameters parameters) {
        settings.parameters(parameters, super::setSSLParameters);
    }

    @Override
    public void setEnabledProtocols(String[] protocols) {
        settings.protocols(protocols, super::setEnabledProtocols);
    }

    @Override
    public void setEnabledCipherSuites(String[] suites) {
        settings.suites(suites, super::setEnabledCipherSuites);
    }

    @Override
    public void setNeedClientAuth(boolean need) {
        settings.set(() -> super.setNeedClientAuth(need));
    }

    @Override
    public void setWantClientAuth(boolean want) {
        settings.set(() -> super.setWantClientAuth(want));
    }

    @Override
    public void setEnableSessionCreation(boolean enabled) {
        settings.set(() -> super.setEnableSessionCreation(enabled));
    }

    @Override
    public void setHandshakeApplicationProtocolSelector(@Nullable BiFunction<SSLEngine, List<String>, String> chosen) {
        settings.set(() -> super.setHandshakeApplicationProtocolSelector(chosen));
    }
}
