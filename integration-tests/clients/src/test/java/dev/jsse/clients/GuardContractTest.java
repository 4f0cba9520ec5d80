package dev.jsse.clients;

import dev.jsse.kit.AdapterRow;
import dev.jsse.kit.App;
import dev.jsse.kit.GuardContract;
import java.net.URI;
import java.util.stream.Stream;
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
                        "mail",
                        JavaMailSenderImpl.class,
                        GuardContractTest::sender,
                        (sender, at) -> {
                            sender.testConnection();
                            return null;
                        },
                        null));
    }

    private static JavaMailSenderImpl sender(App app, URI at) {
        JavaMailSenderImpl sender = new JavaMailSenderImpl();
        sender.setProtocol("smtps");
        sender.setHost(at.getHost());
        sender.setPort(at.getPort());
        return sender;
    }
}
