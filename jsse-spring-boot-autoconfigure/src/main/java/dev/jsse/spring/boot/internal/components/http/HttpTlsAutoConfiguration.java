package dev.jsse.spring.boot.internal.components.http;

import dev.jsse.spring.boot.ConditionalOnTlsComponent;
import dev.jsse.spring.boot.TlsAutoConfiguration;
import dev.jsse.spring.boot.http.HttpsConnections;
import dev.jsse.spring.boot.internal.binding.Component;
import dev.jsse.spring.boot.internal.boot.BootLines;
import dev.jsse.spring.boot.internal.components.common.HttpsSystemProperties;
import dev.jsse.spring.boot.internal.contexts.ApplicationBeans;
import dev.jsse.spring.boot.internal.contexts.ComponentConfiguration;
import dev.jsse.spring.boot.internal.contexts.ContextRegistry;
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
final class HttpTlsAutoConfiguration extends ComponentConfiguration {

    HttpTlsAutoConfiguration(ContextRegistry contexts, ConfigurableListableBeanFactory beans) {
        super(Component.HTTP, contexts);
        HttpsSystemProperties.check(Component.HTTP, client());
        ApplicationBeans.warn(Component.HTTP, beans, List.of(HttpClient.Builder.class, HttpsConnections.class));
        ApplicationBeans.warn(
                Component.HTTP, beans, BootLines.present(BootLines.HTTP_CLIENT_BEANS, beans.getBeanClassLoader()));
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
        return HttpClient.newBuilder().sslContext(client().sslContext());
    }

    @Bean
    @ConditionalOnMissingBean
    HttpsConnections jsseHttpsConnections() {
        SSLSocketFactory sockets = client().sslContext().getSocketFactory();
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
