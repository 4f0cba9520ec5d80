package dev.jsse.spring.boot.internal.components.jvmdefault;

import dev.jsse.TlsContext;
import java.security.KeyManagementException;
import java.security.SecureRandom;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLContextSpi;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLServerSocketFactory;
import javax.net.ssl.SSLSessionContext;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManager;

/**
 * The JVM's default is mostly for clients, but a server may use it too, and must not lose client authentication. So
 * sockets get their own side, an engine for a host gets the client side, and one for no host is left undecided.
 */
final class DefaultContext extends SSLContextSpi {

    private final SSLContext both;
    private final SSLContext client;

    private DefaultContext(TlsContext context) {
        this.both = context.sslContext();
        this.client = context.client().sslContext();
    }

    static SSLContext of(TlsContext context) {
        SSLContext both = context.sslContext();
        return new SSLContext(new DefaultContext(context), both.getProvider(), both.getProtocol()) {};
    }

    @Override
    protected void engineInit(KeyManager[] keys, TrustManager[] trust, SecureRandom random)
            throws KeyManagementException {
        both.init(keys, trust, random);
    }

    @Override
    protected SSLSocketFactory engineGetSocketFactory() {
        return both.getSocketFactory();
    }

    @Override
    protected SSLServerSocketFactory engineGetServerSocketFactory() {
        return both.getServerSocketFactory();
    }

    @Override
    protected SSLEngine engineCreateSSLEngine() {
        return both.createSSLEngine();
    }

    @Override
    protected SSLEngine engineCreateSSLEngine(String host, int port) {
        SSLEngine engine = both.createSSLEngine(host, port);
        // Some servers name their peer too. They switch the mode, and the policy follows.
        engine.setUseClientMode(true);
        return engine;
    }

    @Override
    protected SSLSessionContext engineGetServerSessionContext() {
        return both.getServerSessionContext();
    }

    @Override
    protected SSLSessionContext engineGetClientSessionContext() {
        return both.getClientSessionContext();
    }

    @Override
    protected SSLParameters engineGetDefaultSSLParameters() {
        return client.getDefaultSSLParameters();
    }

    @Override
    protected SSLParameters engineGetSupportedSSLParameters() {
        return both.getSupportedSSLParameters();
    }
}
