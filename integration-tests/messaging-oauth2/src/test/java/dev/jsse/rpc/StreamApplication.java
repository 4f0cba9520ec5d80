package dev.jsse.rpc;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.cloud.stream.function.StreamBridge;
import org.springframework.context.annotation.Configuration;

/** Sends one message through the default binder, to a RabbitMQ broker that hangs up. */
@Configuration(proxyBeanMethods = false)
@EnableAutoConfiguration
public class StreamApplication {

    public static void main(String[] arguments) {
        try (var app = SpringApplication.run(StreamApplication.class, arguments)) {
            assertThatThrownBy(() -> app.getBean(StreamBridge.class).send("orders", "one"))
                    .hasRootCauseInstanceOf(Exception.class);
        }
    }
}
