package dev.jsse.rpc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.jsse.TlsConfigurationException;
import dev.jsse.kit.App;
import dev.jsse.kit.ClientTest;
import dev.jsse.kit.Loopback;
import dev.jsse.kit.Row;
import dev.jsse.kit.TlsTerminator;
import java.util.Map;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsBuilder;
import org.junit.jupiter.api.Test;
import org.springframework.amqp.rabbit.connection.CachingConnectionFactory;
import org.springframework.amqp.rabbit.connection.SimpleRoutingConnectionFactory;
import org.springframework.kafka.config.KafkaStreamsConfiguration;

/** Clients that are built by hand, and routes that are added after start-up. */
class HeldAndChangedClientsTest extends ClientTest {

    @Test
    void kafkaStreamsStopsStartUpUnlessItsSettingsAreSecured() {
        TlsTerminator server = hangingUp();
        Map<String, Object> settings = Map.of(
                "application.id",
                "shop",
                "bootstrap.servers",
                "localhost:" + server.port(),
                "state.dir",
                folder.toString());
        assertStops(
                () -> start(
                        "kafka",
                        App.NO_PARTS,
                        own -> own.registerBean(
                                "own",
                                KafkaStreams.class,
                                () -> closing(streams(new KafkaStreamsConfiguration(settings))))),
                "kafka",
                "'own', which connects with a org.apache.kafka.streams.KafkaStreams");

        start("kafka", App.NO_PARTS, own -> {
            own.registerBean(KafkaStreamsConfiguration.class, () -> new KafkaStreamsConfiguration(settings));
            own.registerBean(KafkaStreams.class, () -> streams(own.getBean(KafkaStreamsConfiguration.class)));
        });
        await().atMost(Row.PATIENCE).until(() -> !server.visits().isEmpty());
        assertThat(server.last().client()).isEqualTo("alice");
    }

    @Test
    void aRabbitRouteThatIsAddedLaterIsSecured() {
        SimpleRoutingConnectionFactory router = start(
                        "rabbitmq",
                        App.NO_PARTS,
                        own -> own.registerBean(SimpleRoutingConnectionFactory.class, () -> {
                            SimpleRoutingConnectionFactory made = new SimpleRoutingConnectionFactory();
                            made.setDefaultTargetConnectionFactory(new CachingConnectionFactory("localhost", 1));
                            return made;
                        }))
                .getBean(SimpleRoutingConnectionFactory.class);
        TlsTerminator byDefault = hangingUp();
        router.setDefaultTargetConnectionFactory(new CachingConnectionFactory("localhost", byDefault.port()));
        assertThatThrownBy(router::createConnection).isNotInstanceOf(TlsConfigurationException.class);
        assertThat(byDefault.last().client()).isEqualTo("alice");

        TlsTerminator byKey = hangingUp();
        router.setTargetConnectionFactories(Map.of("a", new CachingConnectionFactory("localhost", byKey.port())));
        assertThatThrownBy(router.getTargetConnectionFactory("a")::createConnection)
                .isNotInstanceOf(TlsConfigurationException.class);
        assertThat(byKey.last().client()).isEqualTo("alice");
    }

    private TlsTerminator hangingUp() {
        return front(closing(new Loopback().serve(peer -> {}))::port, SERVER);
    }

    private static KafkaStreams streams(KafkaStreamsConfiguration settings) {
        StreamsBuilder topology = new StreamsBuilder();
        topology.stream("in").to("out");
        return new KafkaStreams(topology.build(), settings.asProperties());
    }
}
