package dev.jsse.rpc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import dev.jsse.kit.App;
import dev.jsse.kit.ClientTest;
import dev.jsse.kit.Loopback;
import dev.jsse.kit.Row;
import dev.jsse.kit.TlsTerminator;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ForwardingAdmin;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.MockProducer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.kafka.core.DefaultKafkaConsumerFactory;
import org.springframework.kafka.core.DefaultKafkaProducerFactory;
import org.springframework.kafka.core.KafkaAdmin;

/** Kafka's own clients as beans. */
class BareKafkaClientsTest extends ClientTest {

    private final Map<String, Function<Map<String, Object>, AutoCloseable>> clients = Map.of(
            "admin", Admin::create,
            "producer", KafkaProducer::new,
            "consumer", KafkaConsumer::new,
            "group member",
                    settings -> {
                        Map<String, Object> member = new HashMap<>(settings);
                        member.putAll(
                                Map.of("group.protocol", "consumer", "group.id", "shop", "enable.auto.commit", false));
                        return new KafkaConsumer<>(member);
                    },
            "wrapped admin", settings -> new ForwardingAdmin(settings) {},
            "Spring's producer",
                    settings -> {
                        DefaultKafkaProducerFactory<?, ?> factory = new DefaultKafkaProducerFactory<>(settings);
                        this.<AutoCloseable>closing(factory::destroy);
                        return factory.createProducer();
                    },
            "Spring's consumer", settings -> new DefaultKafkaConsumerFactory<>(settings).createConsumer());

    @ParameterizedTest
    @CsvSource({
        "admin,",
        "producer,",
        "producer,PLAIN",
        "consumer,",
        "group member,",
        "wrapped admin,",
        "Spring's producer,",
        "Spring's consumer,"
    })
    void aClientStopsStartUpUnlessItsSettingsAreSecured(String kind, String sasl) {
        assumeFalse(kind.equals("group member") && System.getProperty("boot").startsWith("3"), "A preview in Kafka 3");
        TlsTerminator server = front(closing(new Loopback().serve(peer -> {}))::port, SERVER);
        Map<String, Object> settings = new HashMap<>(Map.of(
                "bootstrap.servers", "localhost:" + server.port(),
                "key.serializer", StringSerializer.class,
                "value.serializer", StringSerializer.class,
                "key.deserializer", StringDeserializer.class,
                "value.deserializer", StringDeserializer.class));
        if (sasl != null) {
            settings.put("security.protocol", "SASL_PLAINTEXT");
            settings.put("sasl.mechanism", sasl);
            settings.put(
                    "sasl.jaas.config",
                    "org.apache.kafka.common.security.plain.PlainLoginModule required username=a password=b;");
        }
        assertStops(
                () -> start(
                        "kafka",
                        App.NO_PARTS,
                        own -> own.registerBean(
                                "own",
                                AutoCloseable.class,
                                () -> closing(clients.get(kind).apply(settings)))),
                "kafka",
                "'own', which connects with");

        Object client = start("kafka", App.NO_PARTS, own -> {
                    own.registerBean(KafkaAdmin.class, () -> new KafkaAdmin(settings));
                    own.registerBean(
                            "own",
                            AutoCloseable.class,
                            () -> clients.get(kind)
                                    .apply(own.getBean(KafkaAdmin.class).getConfigurationProperties()));
                })
                .getBean("own");
        await().atMost(Row.PATIENCE).pollInSameThread().ignoreExceptions().until(() -> {
            if (client instanceof KafkaConsumer<?, ?> consumer
                    && server.visits().isEmpty()) {
                consumer.listTopics(Duration.ofMillis(200));
            }
            return !server.visits().isEmpty();
        });
        assertThat(server.last().client()).isEqualTo("alice");
    }

    @Test
    void kafkasOwnMockPasses() {
        MockProducer<?, ?> mock = new MockProducer<>();
        assertThat(start("kafka", App.NO_PARTS, own -> own.registerBean(MockProducer.class, () -> mock))
                        .getBean(MockProducer.class))
                .isSameAs(mock);
    }
}
