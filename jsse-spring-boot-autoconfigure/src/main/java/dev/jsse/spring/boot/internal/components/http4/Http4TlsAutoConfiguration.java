package dev.jsse.spring.boot.internal.components.http4;

import dev.jsse.spring.boot.ConditionalOnTlsComponent;
import dev.jsse.spring.boot.TlsAutoConfiguration;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.components.guard.Exemptions;
import dev.jsse.spring.boot.internal.components.guard.OwnBeans;
import java.util.List;
import org.apache.http.conn.ssl.SSLConnectionSocketFactory;
import org.apache.http.impl.client.HttpClientBuilder;
import org.springframework.beans.factory.config.BeanPostProcessor;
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
    }

    @Bean
    static BeanPostProcessor jsseOwnHttp4Beans(ConfigurableListableBeanFactory beans) {
        Exemptions exemptions = Exemptions.of("http4", beans);
        return OwnBeans.guard(
                exemptions,
                List.of(SSLConnectionSocketFactory.class, HttpClientBuilder.class),
                (bean, name) -> false,
                "Remove the bean, and inject the component's.");
    }

    @Bean
    @ConditionalOnMissingBean
    SSLConnectionSocketFactory jsseHttp4SocketFactory() {
        return new SSLConnectionSocketFactory(
                tls.client().sslContext(),
                tls.client().protocols().toArray(new String[0]),
                tls.client().cipherSuites().toArray(new String[0]),
                Http4Builder::mark);
    }

    @Bean
    @Scope("prototype")
    @ConditionalOnMissingBean
    HttpClientBuilder jsseHttp4ClientBuilder(
            SSLConnectionSocketFactory sockets, ConfigurableListableBeanFactory beans) {
        return new Http4Builder(new Exemptions(tls, beans), sockets);
    }
}
