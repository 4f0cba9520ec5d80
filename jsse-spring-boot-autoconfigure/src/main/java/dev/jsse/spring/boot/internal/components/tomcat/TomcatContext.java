package dev.jsse.spring.boot.internal.components.tomcat;

import dev.jsse.TlsSide;
import dev.jsse.internal.context.Side;
import java.security.KeyManagementException;
import java.security.SecureRandom;
import java.security.cert.X509Certificate;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLServerSocketFactory;
import javax.net.ssl.SSLSessionContext;
import javax.net.ssl.TrustManager;
import org.jspecify.annotations.Nullable;

/** A side as Tomcat's own kind of context. */
final class TomcatContext implements org.apache.tomcat.util.net.SSLContext {

    private final Side side;

    TomcatContext(TlsSide side) {
        this.side = (Side) side;
    }

    @Override
    public SSLEngine createSSLEngine() {
        return side.sslContext().createSSLEngine();
    }

    @Override
    public SSLSessionContext getServerSessionContext() {
        return side.sslContext().getServerSessionContext();
    }

    @Override
    public SSLServerSocketFactory getServerSocketFactory() {
        return side.sslContext().getServerSocketFactory();
    }

    @Override
    public SSLParameters getSupportedSSLParameters() {
        return side.sslContext().getSupportedSSLParameters();
    }

    /** For Tomcat's log and manager pages, which know one certificate. */
    @Override
    public X509Certificate[] getCertificateChain(@Nullable String alias) {
        return side.generation().identities().forServers().get(0).chain().toArray(new X509Certificate[0]);
    }

    @Override
    public X509Certificate[] getAcceptedIssuers() {
        return side.generation().guard().getAcceptedIssuers();
    }

    @Override
    public void init(KeyManager[] keys, TrustManager[] trust, SecureRandom random) throws KeyManagementException {
        side.sslContext().init(keys, trust, random);
    }

    /** The context outlives the connector. */
    @Override
    public void destroy() {}
}
