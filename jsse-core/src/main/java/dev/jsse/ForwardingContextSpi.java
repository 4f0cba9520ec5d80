package dev.jsse;

import java.security.KeyManagementException;
import java.security.SecureRandom;
import java.util.function.Supplier;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLContextSpi;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLServerSocketFactory;
import javax.net.ssl.SSLSessionContext;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManager;
import org.jspecify.annotations.Nullable;

/** Forwards every call to another context. A subclass overrides what it changes. */
public abstract class ForwardingContextSpi extends SSLContextSpi {

    private final Supplier<SSLContext> delegate;

    /** Forwards to the context that the supplier gives, which is asked at each call. */
    protected ForwardingContextSpi(Supplier<SSLContext> delegate) {
        this.delegate = delegate;
    }

    /** A context on this implementation, with the provider and protocol of the delegate.get(). */
    public final SSLContext toContext() {
        return new SSLContext(this, delegate.get().getProvider(), delegate.get().getProtocol()) {};
    }

    @Override
    protected void engineInit(
            KeyManager @Nullable [] keys, TrustManager @Nullable [] trust, @Nullable SecureRandom random)
            throws KeyManagementException {
        delegate.get().init(keys, trust, random);
    }

    @Override
    protected SSLEngine engineCreateSSLEngine() {
        return delegate.get().createSSLEngine();
    }

    @Override
    protected SSLEngine engineCreateSSLEngine(@Nullable String host, int port) {
        return delegate.get().createSSLEngine(host, port);
    }

    @Override
    protected SSLSocketFactory engineGetSocketFactory() {
        return delegate.get().getSocketFactory();
    }

    @Override
    protected SSLServerSocketFactory engineGetServerSocketFactory() {
        return delegate.get().getServerSocketFactory();
    }

    @Override
    protected SSLSessionContext engineGetServerSessionContext() {
        return delegate.get().getServerSessionContext();
    }

    @Override
    protected SSLSessionContext engineGetClientSessionContext() {
        return delegate.get().getClientSessionContext();
    }

    @Override
    protected SSLParameters engineGetDefaultSSLParameters() {
        return delegate.get().getDefaultSSLParameters();
    }

    @Override
    protected SSLParameters engineGetSupportedSSLParameters() {
        return delegate.get().getSupportedSSLParameters();
    }
}
