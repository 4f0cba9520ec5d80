package dev.jsse.spring.boot.internal.components.http;

import dev.jsse.spring.boot.ConditionalOnTlsComponent;
import dev.jsse.spring.boot.TlsAutoConfiguration;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.http.HttpsConnections;
import dev.jsse.spring.boot.internal.boot.BootLines;
import dev.jsse.spring.boot.internal.components.common.HttpsSystemProperties;
import java.net.URLConnection;
import java.net.http.HttpClient;
import java.util.List;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLSocketFactory;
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

    HttpTlsAutoConfiguration(ConfigurableListableBeanFactory beans) {
        this.tls = TlsComponent.of("http", beans);
        HttpsSystemProperties.check(tls);
        tls.warnOfOwnBeans(List.of(HttpClient.Builder.class, HttpsConnections.class));
        tls.warnOfOwnBeans(BootLines.present(BootLines.HTTP_CLIENT_BEANS, beans.getBeanClassLoader()));
    }

    @Bean
    static BootClients jsseBootHttpClients(ConfigurableApplicationContext application) {
        return new BootClients(application);
    }

    @Bean
    static MissingBootBeans jsseMissingBootHttpBeans() {
        return new MissingBootBeans();
    }

    @Bean
    @Scope("prototype")
    @ConditionalOnMissingBean
    HttpClient.Builder jsseJdkHttpClientBuilder() {
        return HttpClient.newBuilder().sslContext(tls.client().sslContext());
    }

    @Bean
    @ConditionalOnMissingBean
    HttpsConnections jsseHttpsConnections() {
        SSLSocketFactory sockets = tls.client().sslContext().getSocketFactory();
        return new HttpsConnections() {
            @Override
            public <C extends URLConnection> C configure(C connection) {
                if (connection instanceof HttpsURLConnection https) {
                    https.setSSLSocketFactory(sockets);
                }
                return connection;
            }
        };
    }
}
