package dev.jsse.spring.boot.internal.components.http4;

import dev.jsse.spring.boot.ConditionalOnTlsComponent;
import dev.jsse.spring.boot.TlsAutoConfiguration;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.components.common.ReplacedPoolWarning;
import java.util.List;
import javax.security.auth.x500.X500Principal;
import org.apache.http.client.protocol.HttpClientContext;
import org.apache.http.conn.ManagedHttpClientConnection;
import org.apache.http.conn.ssl.SSLConnectionSocketFactory;
import org.apache.http.impl.client.DefaultUserTokenHandler;
import org.apache.http.impl.client.HttpClientBuilder;
import org.apache.http.protocol.HttpContext;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Scope;

/** Apache HttpClient 4.5: a builder, and the socket factory for a pool that the application makes. */
@AutoConfiguration(after = TlsAutoConfiguration.class)
@ConditionalOnTlsComponent("http4")
final class Http4TlsAutoConfiguration {

    private final TlsComponent tls;

    Http4TlsAutoConfiguration(ConfigurableListableBeanFactory beans) {
        this.tls = TlsComponent.of("http4", beans);
        tls.warnOfOwnBeans(List.of(SSLConnectionSocketFactory.class, HttpClientBuilder.class));
    }

    @Bean
    @ConditionalOnMissingBean
    SSLConnectionSocketFactory jsseHttp4SocketFactory() {
        return new SSLConnectionSocketFactory(
                tls.client().sslContext(),
                tls.client().protocols().toArray(new String[0]),
                tls.client().cipherSuites().toArray(new String[0]),
                ReplacedPoolWarning::mark);
    }

    @Bean
    @Scope("prototype")
    @ConditionalOnMissingBean
    HttpClientBuilder jsseHttp4ClientBuilder(SSLConnectionSocketFactory sockets) {
        ReplacedPoolWarning pools = new ReplacedPoolWarning(tls);
        return HttpClientBuilder.create().setSSLSocketFactory(sockets).setUserTokenHandler(context -> {
            if (HttpClientContext.adapt(context).getConnection() instanceof ManagedHttpClientConnection connection
                    && connection.isOpen()) {
                pools.check(connection.getSSLSession());
            }
            return user(context);
        });
    }

    /** The certificate is the whole client's. Taken for a user's, it would keep each connection from being reused. */
    private static @Nullable Object user(HttpContext context) {
        Object user = DefaultUserTokenHandler.INSTANCE.getUserToken(context);
        return user instanceof X500Principal ? null : user;
    }
}
