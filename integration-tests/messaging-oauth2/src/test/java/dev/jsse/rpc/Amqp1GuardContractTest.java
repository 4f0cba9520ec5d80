package dev.jsse.rpc;

import com.rabbitmq.client.amqp.Environment;
import com.rabbitmq.client.amqp.impl.AmqpEnvironmentBuilder;
import dev.jsse.kit.AdapterRow;
import dev.jsse.kit.GuardContract;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.springframework.amqp.client.AmqpClient;
import org.springframework.amqp.client.AmqpConnectionFactory;
import org.springframework.amqp.client.SingleAmqpConnectionFactory;

/** Apart, because Boot 3.5 has no AMQP 1.0. */
@Tag("slow")
class Amqp1GuardContractTest extends GuardContract {

    static Stream<AdapterRow<?>> rows() {
        return Stream.of(
                new AdapterRow<>(
                        "rabbitmq",
                        Environment.class,
                        (app, at) -> new AmqpEnvironmentBuilder()
                                .connectionSettings()
                                .host(at.getHost())
                                .port(at.getPort())
                                .environmentBuilder()
                                .build(),
                        (environment, at) -> environment.connectionBuilder().build(),
                        org.springframework.amqp.rabbitmq.client.SingleAmqpConnectionFactory::new),
                new AdapterRow<>(
                        "rabbitmq",
                        AmqpConnectionFactory.class,
                        (app, at) -> new SingleAmqpConnectionFactory()
                                .setHost(at.getHost())
                                .setPort(at.getPort()),
                        (factory, at) -> factory.getConnection().openFuture().get(),
                        AmqpClient::create));
    }
}
