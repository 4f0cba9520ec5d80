package dev.jsse.spring.boot.internal.components.undertow;

import java.security.KeyManagementException;
import java.security.SecureRandom;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLContextSpi;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLServerSocketFactory;
import javax.net.ssl.SSLSessionContext;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManager;
import org.jspecify.annotations.Nullable;

/** Makes no engine until a check has passed. Undertow has no hook between its builder and the first connection. */
final class CheckedContext extends SSLContextSpi {

    private final SSLContext context;
    private volatile @Nullable Runnable check;

    private CheckedContext(SSLContext context, Runnable check) {
        this.context = context;
        this.check = check;
    }

    static SSLContext of(SSLContext context, Runnable check) {
        return new SSLContext(new CheckedContext(context, check), context.getProvider(), context.getProtocol()) {};
    }

    private SSLContext checked() {
        Runnable due = check;
        if (due != null) {
            due.run();
            check = null;
        }
        return context;
    }

    @Override
    protected SSLEngine engineCreateSSLEngine() {
        return checked().createSSLEngine();
    }

    @Override
    protected SSLEngine engineCreateSSLEngine(String host, int port) {
        return checked().createSSLEngine(host, port);
    }

    @Override
    protected SSLSocketFactory engineGetSocketFactory() {
        return checked().getSocketFactory();
    }

    @Override
    protected SSLServerSocketFactory engineGetServerSocketFactory() {
        return checked().getServerSocketFactory();
    }

    @Override
    protected SSLSessionContext engineGetServerSessionContext() {
        return context.getServerSessionContext();
    }

    @Override
    protected SSLSessionContext engineGetClientSessionContext() {
        return context.getClientSessionContext();
    }

    @Override
    protected void engineInit(KeyManager[] keys, TrustManager[] trust, SecureRandom random)
            throws KeyManagementException {
        context.init(keys, trust, random);
    }
}
