package dev.jsse.rpc;

import okhttp3.OkHttpClient;
import okhttp3.Request;
import org.springframework.amqp.rabbit.connection.CachingConnectionFactory;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;
import org.springframework.http.server.reactive.HttpHandler;
import org.springframework.kafka.core.ProducerFactory;
import org.springframework.security.oauth2.jwt.ReactiveJwtDecoder;
import org.springframework.security.oauth2.server.resource.introspection.ReactiveOpaqueTokenIntrospector;

/** Calls an authorization server in each way that Boot sets up, and prints what its brokers' clients would use. */
@Configuration(proxyBeanMethods = false)
@EnableAutoConfiguration
public class ManyClientsApplication {

    @Bean
    HttpHandler nothing() {
        return (request, response) -> response.setComplete();
    }

    public static void main(String[] arguments) throws Exception {
        try (var app = SpringApplication.run(ManyClientsApplication.class, arguments)) {
            Environment given = app.getEnvironment();
            String token = given.getRequiredProperty("token");
            app.getBean(ReactiveJwtDecoder.class).decode(token).block();
            app.getBean(ReactiveOpaqueTokenIntrospector.class).introspect(token).block();
            Request request =
                    new Request.Builder().url(given.getRequiredProperty("page")).build();
            app.getBean(OkHttpClient.class).newCall(request).execute().close();

            ProducerFactory<?, ?> kafka = app.getBean(ProducerFactory.class);
            System.out.println("kafka=" + kafka.getConfigurationProperties().get("security.protocol"));
            var rabbit = app.getBean(CachingConnectionFactory.class).getRabbitConnectionFactory();
            System.out.println(
                    "rabbitmq=" + rabbit.getSocketFactory().getClass().getName());
        }
        // OkHttp's threads would keep the JVM for a minute.
        System.exit(0);
    }
}
