package dev.jsse.rpc;

import static org.assertj.core.api.Assertions.assertThat;

import com.rabbitmq.client.amqp.Environment;
import dev.jsse.kit.ClientContract;
import dev.jsse.kit.Loopback;
import dev.jsse.kit.Row;
import dev.jsse.spring.boot.TlsContexts;
import java.util.Map;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.amqp.rabbitmq.autoconfigure.AmqpEnvironmentCustomizer;
import org.springframework.boot.amqp.rabbitmq.autoconfigure.AmqpRabbitConnectionDetails;

/** RabbitMQ's client for AMQP 1.0. It needs a newer broker than Debian's, so these go as far as the handshake. */
@Tag("slow")
class Amqp1Test extends ClientContract {

    private static final Loopback HANGS_UP =
            new Loopback().serve(peer -> peer.getInputStream().read());

    static Stream<Row> rows() {
        return Stream.of(new Row("rabbitmq", "AMQP 1.0", HANGS_UP::port, "AmqpRabbit", Map.of(), app -> at -> {
            int before = HANGS_UP.connections();
            var connection = app.getBean(Environment.class)
                    .connectionBuilder()
                    .host(at.getHost())
                    .port(at.getPort());
            if (app.getBean(TlsContexts.class).ofComponent("rabbitmq").isEmpty()) {
                connection.tls().sslContext(SSLContext.getDefault());
            }
            try {
                connection.build().close();
            } catch (RuntimeException e) {
                // The front goes on to the server only after a whole handshake.
                if (HANGS_UP.connections() == before) {
                    throw e;
                }
            }
        }));
    }

    @Test
    void itTakesThePortForTls() {
        assertThat(start("rabbitmq", "AmqpRabbit", own -> {})
                        .getBean(AmqpRabbitConnectionDetails.class)
                        .getAddress()
                        .port())
                .isEqualTo(5671);
    }

    record NeedsEnvironment(Environment environment) implements BeanPostProcessor {}

    @Test
    void anEnvironmentThatAPostProcessorInjectsStopsStartUp() {
        assertStops(
                () -> start("rabbitmq", "AmqpRabbit", own -> own.registerBean(NeedsEnvironment.class)),
                "rabbitmq",
                "'amqpRabbitEnvironment', which was made before");
    }

    @Test
    void aCustomizersContextStopsStartUp() {
        assertStops(
                () -> start(
                        "rabbitmq",
                        "AmqpRabbit",
                        own -> own.registerBean(
                                AmqpEnvironmentCustomizer.class,
                                () -> builder ->
                                        builder.connectionSettings().tls().trustEverything())),
                "rabbitmq",
                "SSLContext in the bean 'amqpRabbitEnvironment'");
    }
}
