package dev.jsse.spring.boot.internal.jvm;

import dev.jsse.ForwardingContextSpi;
import dev.jsse.TlsContext;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;
import org.jspecify.annotations.Nullable;

/**
 * The JVM's default is mostly for clients, but a server may use it too, and must not lose client authentication. So
 * sockets get their own side, an engine for a host gets the client side, and one for no host is left undecided.
 */
final class DefaultContext extends ForwardingContextSpi {

    private final SSLContext client;

    private DefaultContext(SSLContext bothSides, SSLContext client) {
        super(() -> bothSides);
        this.client = client;
    }

    static SSLContext of(TlsContext context) {
        return new DefaultContext(context.sslContext(), context.client().sslContext()).toContext();
    }

    @Override
    protected SSLEngine engineCreateSSLEngine(@Nullable String host, int port) {
        SSLEngine engine = super.engineCreateSSLEngine(host, port);
        // Some servers name their peer too. They switch the mode, and the policy follows.
        engine.setUseClientMode(true);
        return engine;
    }

    @Override
    protected SSLParameters engineGetDefaultSSLParameters() {
        return client.getDefaultSSLParameters();
    }
}
