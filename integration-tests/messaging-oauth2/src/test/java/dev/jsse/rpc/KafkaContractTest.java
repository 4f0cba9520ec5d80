package dev.jsse.rpc;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.kit.ClientContract;
import dev.jsse.kit.Row;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.junit.jupiter.api.Tag;
import org.springframework.kafka.core.ProducerFactory;

/** A producer asks only its first server for a topic's partitions, so all of that goes through the front. */
@Tag("slow")
class KafkaContractTest extends ClientContract {

    static Stream<Row> rows() {
        return Stream.of(new Row("kafka", "producer", KafkaBroker.WIRE, "Kafka", Map.of(), app -> at -> {
            ProducerFactory<?, ?> factory = app.getBean(ProducerFactory.class);
            Map<String, Object> settings = new HashMap<>(factory.getConfigurationProperties());
            settings.putIfAbsent("security.protocol", "SSL");
            settings.put("bootstrap.servers", at.getAuthority());
            settings.put("enable.idempotence", false);
            settings.put("enable.metrics.push", false);
            settings.put("max.block.ms", 10_000);
            settings.put("reconnect.backoff.ms", 10_000);
            KafkaProducer<?, ?> producer = new KafkaProducer<>(settings);
            try {
                assertThat(producer.partitionsFor(KafkaBroker.TOPIC)).isNotEmpty();
            } finally {
                producer.close(Duration.ZERO);
            }
        }));
    }
}
