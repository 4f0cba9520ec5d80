package dev.jsse.spring.boot.internal.components.http4;

import dev.jsse.TlsSide;
import dev.jsse.spring.boot.ConditionalOnTlsComponent;
import dev.jsse.spring.boot.TlsAutoConfiguration;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.components.guard.Exemptions;
import dev.jsse.spring.boot.internal.components.guard.OwnBeans;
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

    @Bean
    static BeanPostProcessor jsseOwnHttp4Beans(ConfigurableListableBeanFactory beans) {
        return OwnBeans.guard("http4", beans, SSLConnectionSocketFactory.class, HttpClientBuilder.class);
    }

    @Bean
    @ConditionalOnMissingBean
    SSLConnectionSocketFactory jsseHttp4SocketFactory(ConfigurableListableBeanFactory beans) {
        TlsSide side = TlsComponent.of("http4", beans).client();
        return new SSLConnectionSocketFactory(
                side.sslContext(),
                side.protocols().toArray(new String[0]),
                side.cipherSuites().toArray(new String[0]),
                Http4Builder::mark);
    }

    @Bean
    @Scope("prototype")
    @ConditionalOnMissingBean
    HttpClientBuilder jsseHttp4ClientBuilder(
            SSLConnectionSocketFactory sockets, ConfigurableListableBeanFactory beans) {
        return new Http4Builder(Exemptions.of("http4", beans), sockets);
    }
}
