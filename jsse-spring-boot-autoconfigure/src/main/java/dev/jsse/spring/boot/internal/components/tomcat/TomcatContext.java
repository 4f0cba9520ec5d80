package dev.jsse.spring.boot.internal.components.tomcat;

import dev.jsse.TlsSide;
import java.security.KeyManagementException;
import java.security.SecureRandom;
import java.security.cert.X509Certificate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLServerSocketFactory;
import javax.net.ssl.SSLSessionContext;
import javax.net.ssl.TrustManager;
import javax.net.ssl.X509KeyManager;
import javax.net.ssl.X509TrustManager;
import org.apache.coyote.AbstractProtocol;
import org.jspecify.annotations.Nullable;

/** A side as Tomcat's own kind of context. */
final class TomcatContext implements org.apache.tomcat.util.net.SSLContext {

    private final TlsSide side;
    private final Supplier<SSLEngine> engines;

    TomcatContext(TlsSide side, AbstractProtocol<?> protocol) {
        this.side = side;
        this.engines = FailedConnections.engines(side, protocol);
    }

    @Override
    public SSLEngine createSSLEngine() {
        return engines.get();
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
        X509KeyManager keys = (X509KeyManager) side.keyManagerFactory().getKeyManagers()[0];
        return Stream.of("EC", "RSA", "RSASSA-PSS", "EdDSA", "DSA")
                .flatMap(type -> Stream.ofNullable(keys.getServerAliases(type, null)))
                .map(aliases -> keys.getCertificateChain(aliases[0]))
                .findFirst()
                .orElse(new X509Certificate[0]);
    }

    @Override
    public X509Certificate[] getAcceptedIssuers() {
        return ((X509TrustManager) side.trustManagerFactory().getTrustManagers()[0]).getAcceptedIssuers();
    }

    @Override
    public void init(KeyManager[] keys, TrustManager[] trust, SecureRandom random) throws KeyManagementException {
        side.sslContext().init(keys, trust, random);
    }

    /** The context outlives the connector. */
    @Override
    public void destroy() {}
}
