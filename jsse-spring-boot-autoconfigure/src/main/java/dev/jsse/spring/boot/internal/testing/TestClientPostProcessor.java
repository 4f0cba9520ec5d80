package dev.jsse.spring.boot.internal.testing;

import dev.jsse.spring.boot.internal.boot.ApplicationBeans;
import java.net.URI;
import java.net.http.HttpClient;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.resttestclient.autoconfigure.RestTestClientBuilderCustomizer;
import org.springframework.boot.test.http.server.LocalTestWebServer;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.env.Environment;
import org.springframework.http.client.JdkClientHttpRequestFactory;
import org.springframework.http.client.reactive.JdkClientHttpConnector;
import org.springframework.test.web.reactive.server.WebTestClient;
import org.springframework.test.web.servlet.client.RestTestClient;
import org.springframework.web.reactive.function.client.ClientRequest;

/** Lets the clients that Boot makes for a test reach the application's own secured port. */
record TestClientPostProcessor(ConfigurableApplicationContext application) implements BeanPostProcessor {

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        // By name, because each library may be missing.
        String type = bean.getClass().getName();
        boolean rest = type.equals("org.springframework.test.web.servlet.client.DefaultRestTestClient");
        boolean web = type.equals("org.springframework.test.web.reactive.server.DefaultWebTestClient");
        boolean template = type.startsWith("org.springframework.boot.") && type.endsWith(".TestRestTemplate");
        if ((!rest && !web && !template) || isUserDefined(name)) {
            return bean;
        }
        return OwnServerTrustManager.of(application)
                .map(context -> {
                    if (template) {
                        return TestRestTemplates.withTls(context, bean, application);
                    }
                    HttpClient client =
                            HttpClient.newBuilder().sslContext(context).build();
                    return rest
                            ? Rest.withTls(client, application)
                            : Web.withTls(client, bean, application.getEnvironment());
                })
                .orElse(bean);
    }

    /** Boot 3.5 registers its client with no factory method, under the name of its class. */
    private boolean isUserDefined(String name) {
        return !name.startsWith("org.springframework.")
                && ApplicationBeans.isUserDefined(application.getBeanFactory(), name);
    }

    private static final class Rest {

        /** Made anew, as Boot makes it, since a builder can't be given another request factory. */
        static Object withTls(HttpClient client, ConfigurableApplicationContext application) {
            RestTestClient.Builder<?> builder = RestTestClient.bindToServer(new JdkClientHttpRequestFactory(client))
                    .uriBuilderFactory(LocalTestWebServer.obtain(application).uriBuilderFactory());
            application
                    .getBeanProvider(RestTestClientBuilderCustomizer.class)
                    .orderedStream()
                    .forEach(customizer -> customizer.customize(builder));
            return builder.build();
        }
    }

    private static final class Web {

        /** Boot 3.5 gives a servlet server's address as plain HTTP, whatever it speaks. */
        static Object withTls(HttpClient client, Object bean, Environment environment) {
            return ((WebTestClient) bean)
                    .mutate()
                    .clientConnector(new JdkClientHttpConnector(client))
                    .filter((request, next) -> {
                        String url = request.url().toString();
                        boolean own = url.startsWith("http://localhost:")
                                && String.valueOf(request.url().getPort())
                                        .equals(environment.getProperty("local.server.port"));
                        return next.exchange(
                                own
                                        ? ClientRequest.from(request)
                                                .url(URI.create(url.replaceFirst("http", "https")))
                                                .build()
                                        : request);
                    })
                    .build();
        }
    }
}
