package dev.jsse.spring.boot.internal.testing;

import dev.jsse.internal.context.DefaultTlsContext;
import dev.jsse.internal.trust.ReparsingTrustManager;
import dev.jsse.spring.boot.internal.boot.ServerKind;
import dev.jsse.spring.boot.internal.contexts.ContextRegistry;
import java.security.GeneralSecurityException;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.Optional;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManager;
import javax.net.ssl.X509TrustManager;
import org.springframework.context.ApplicationContext;

/**
 * Trusts the very certificates that the application's server holds, and no other. A server's certificate is seldom for
 * {@code localhost}, and its context need not trust its own CA, so the context's client side would not do.
 */
record OwnServerTrustManager(DefaultTlsContext server) implements X509TrustManager {

    /** Nothing, unless a real server runs on one of our contexts. The client shows that context's identity. */
    static Optional<SSLContext> of(ApplicationContext application) {
        ContextRegistry contexts =
                application.getBeanProvider(ContextRegistry.class).getIfUnique();
        if (contexts == null || !application.getClass().getName().contains("WebServerApplicationContext")) {
            return Optional.empty();
        }
        String bundle = application.getEnvironment().getProperty("server.ssl.bundle", "");
        Stream<String> byBundle = contexts.contextOfBundle(bundle).stream();
        Stream<String> byFlag = Stream.of(ServerKind.values())
                .map(ServerKind::key)
                .filter(contexts.uses()::containsKey)
                .map(contexts.uses()::get);
        return Stream.concat(byBundle, byFlag).findFirst().map(contexts::get).map(OwnServerTrustManager::client);
    }

    private static SSLContext client(DefaultTlsContext server) {
        try {
            SSLContext context = SSLContext.getInstance("TLS");
            // The JDK would add a host check to a plain trust manager, and adds none to this extended one.
            TrustManager trust = new ReparsingTrustManager(new OwnServerTrustManager(server));
            context.init(server.clientView().keyManagerFactory().getKeyManagers(), new TrustManager[] {trust}, null);
            return context;
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("Every JVM has a TLS context", e);
        }
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String authType) throws CertificateException {
        if (server.reloader().current().identities().forServers().stream()
                .noneMatch(identity -> identity.leaf().equals(chain[0]))) {
            throw new CertificateException("The test's client trusts only the application's own server");
        }
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String authType) throws CertificateException {
        throw new CertificateException("Not a server");
    }

    @Override
    public X509Certificate[] getAcceptedIssuers() {
        return new X509Certificate[0];
    }
}
