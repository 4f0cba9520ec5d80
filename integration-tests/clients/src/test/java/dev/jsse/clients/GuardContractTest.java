package dev.jsse.clients;

import dev.jsse.kit.AdapterRow;
import dev.jsse.kit.App;
import dev.jsse.kit.GuardContract;
import dev.jsse.spring.boot.TlsContexts;
import java.net.URI;
import java.util.stream.Stream;
import org.apache.http.client.methods.HttpGet;
import org.apache.http.impl.client.HttpClientBuilder;
import org.springframework.boot.http.client.ClientHttpRequestFactoryBuilder;
import org.springframework.http.HttpMethod;
import org.springframework.mail.javamail.JavaMailSenderImpl;

class GuardContractTest extends GuardContract {

    static Stream<AdapterRow<?>> rows() {
        return Stream.of(
                new AdapterRow<>(
                        "http",
                        ClientHttpRequestFactoryBuilder.class,
                        (app, at) -> ClientHttpRequestFactoryBuilder.simple(),
                        (builder, at) -> builder.build()
                                .createRequest(at, HttpMethod.GET)
                                .execute()
                                .getStatusCode(),
                        null),
                new AdapterRow<>(
                        "http4",
                        HttpClientBuilder.class,
                        GuardContractTest::ownBuilder,
                        (builder, at) -> builder.build().execute(new HttpGet(at)),
                        null),
                new AdapterRow<>(
                        "mail",
                        JavaMailSenderImpl.class,
                        GuardContractTest::sender,
                        (sender, at) -> {
                            sender.testConnection();
                            return null;
                        },
                        null));
    }

    /** The components that only offer beans share one adapter, for the application's beans in their place. */
    private static HttpClientBuilder ownBuilder(App app, URI at) {
        HttpClientBuilder builder = HttpClientBuilder.create().disableAutomaticRetries();
        app.getBeanProvider(TlsContexts.class)
                .ifAvailable(contexts -> builder.setSSLContext(
                        contexts.global().orElseThrow().client().sslContext()));
        return builder;
    }

    private static JavaMailSenderImpl sender(App app, URI at) {
        JavaMailSenderImpl sender = new JavaMailSenderImpl();
        sender.setProtocol("smtps");
        sender.setHost(at.getHost());
        sender.setPort(at.getPort());
        return sender;
    }
}
