package dev.jsse.rpc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.rabbitmq.client.Address;
import com.rabbitmq.client.Connection;
import com.rabbitmq.client.ConnectionFactory;
import com.rabbitmq.stream.Environment;
import dev.jsse.kit.ClientContract;
import dev.jsse.kit.Row;
import dev.jsse.kit.WireProtocol;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.springframework.amqp.core.Queue;
import org.springframework.amqp.rabbit.connection.CachingConnectionFactory;
import org.springframework.amqp.rabbit.core.RabbitTemplate;

@Tag("debian")
class RabbitContractTest extends ClientContract {

    @RegisterExtension
    static final RabbitBroker BROKER = new RabbitBroker();

    static Stream<Row> rows() {
        return Stream.of(row("blocking", factory -> {}));
    }

    @Test
    void theFlagAloneEnablesTls() {
        properties.put("spring.rabbitmq.port", BROKER.tls());
        RabbitTemplate template = start(
                        "rabbitmq", "Rabbit", own -> own.registerBean(Queue.class, () -> new Queue("orders")))
                .getBean(RabbitTemplate.class);
        template.convertAndSend("orders", "hello");
        assertThat(template.receiveAndConvert("orders", Row.PATIENCE.toMillis()))
                .isEqualTo("hello");
    }

    @Test
    void aBrokerWithoutTlsIsRefused() {
        properties.put("spring.rabbitmq.port", BROKER.plain);
        CachingConnectionFactory factory =
                start("rabbitmq", "Rabbit", own -> {}).getBean(CachingConnectionFactory.class);
        assertThatThrownBy(factory::createConnection).hasStackTraceContaining("SSL");
    }

    /** On TLS 1.3 the library's NIO garbles frames from a JDK server, whoever made its context. */
    @Test
    void nioKeepsToTheContext() throws Exception {
        config("secure-socket-protocols", TLS_1_2);
        Row row = row("NIO", ConnectionFactory::useNio);
        Row.Caller client = row.maker().make(start(row));
        assertThat(visit(client, front(row.wire(), SERVER)).client()).isEqualTo("alice");
        assertRefuses(client, front(row.wire(), FOREIGN_SERVER));
        assertRefuses(
                client, front(row.wire(), CA.issue("other").names("other.test").build()));
    }

    @Test
    void streamsKeepToTheContext() throws Exception {
        Row.Caller client = at -> {
            properties.put("spring.rabbitmq.stream.port", at.getPort());
            Environment streams = start("rabbitmq", "Rabbit", own -> {}).getBean(Environment.class);
            streams.streamCreator().stream("events").create();
        };
        WireProtocol wire = () -> BROKER.streams;
        assertThat(visit(client, front(wire, SERVER)).client()).isEqualTo("alice");
        assertRefuses(client, front(wire, FOREIGN_SERVER));
        assertRefuses(client, front(wire, CA.issue("other").names("other.test").build()));
    }

    private static Row row(String name, Consumer<ConnectionFactory> mode) {
        return new Row("rabbitmq", name, () -> BROKER.plain, "Rabbit", Map.of(), app -> {
            ConnectionFactory factory =
                    app.getBean(CachingConnectionFactory.class).getRabbitConnectionFactory();
            if (!factory.isSSL()) {
                factory.useSslProtocol(SSLContext.getDefault());
            }
            mode.accept(factory);
            return at -> {
                try (Connection connection =
                        factory.newConnection(new Address[] {new Address(at.getHost(), at.getPort())})) {
                    assertThat(connection.getServerProperties()).containsKey("product");
                }
            };
        });
    }
}
