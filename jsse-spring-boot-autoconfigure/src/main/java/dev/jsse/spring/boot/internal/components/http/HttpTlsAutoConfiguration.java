package dev.jsse.spring.boot.internal.components.http;

import dev.jsse.spring.boot.ConditionalOnTlsComponent;
import dev.jsse.spring.boot.TlsAutoConfiguration;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.http.HttpsConnections;
import dev.jsse.spring.boot.internal.components.guard.OwnBeans;
import dev.jsse.spring.boot.internal.components.jsse.HttpsSystemProperties;
import java.net.URLConnection;
import java.net.http.HttpClient;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLSocketFactory;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Scope;

/** Boot's HTTP client builders, and the JDK's two clients. */
@AutoConfiguration(after = TlsAutoConfiguration.class)
@ConditionalOnTlsComponent("http")
final class HttpTlsAutoConfiguration {

    private final TlsComponent tls;

    HttpTlsAutoConfiguration(ConfigurableApplicationContext application) {
        ConfigurableListableBeanFactory beans = application.getBeanFactory();
        this.tls = TlsComponent.of("http", beans);

        BootClients.checkProperties(application);
        HttpsSystemProperties.check(tls);
    }

    @Bean
    static BeanPostProcessor jsseBootHttpClients(ConfigurableApplicationContext application) {
        return TlsComponent.of("http", application.getBeanFactory()).guard(new BootClients(application));
    }

    @Bean
    static BeanPostProcessor jsseOwnJdkClients(ConfigurableListableBeanFactory beans) {
        return OwnBeans.guard(
                "http",
                beans,
                OwnBeans.USE_OURS,
                bean -> bean instanceof HttpClient.Builder builder && JdkClients.hasContext(builder),
                HttpClient.Builder.class,
                HttpsConnections.class);
    }

    @Bean
    static MissingBootBeans jsseMissingBootHttpBeans() {
        return new MissingBootBeans();
    }

    @Bean
    @Scope("prototype")
    @ConditionalOnMissingBean
    HttpClient.Builder jsseJdkHttpClientBuilder() {
        return JdkClients.builder(tls);
    }

    @Bean
    @ConditionalOnMissingBean
    HttpsConnections jsseHttpsConnections() {
        SSLSocketFactory sockets = tls.client().sslContext().getSocketFactory();
        return new HttpsConnections() {
            @Override
            public <C extends URLConnection> C configure(C connection) {
                if (connection instanceof HttpsURLConnection https) {
                    SSLSocketFactory earlier = https.getSSLSocketFactory();
                    if (!earlier.equals(sockets) && !earlier.equals(HttpsURLConnection.getDefaultSSLSocketFactory())) {
                        throw tls.conflict("The application's socket factory", "a connection");
                    }
                    https.setSSLSocketFactory(sockets);
                }
                return connection;
            }
        };
    }
}
