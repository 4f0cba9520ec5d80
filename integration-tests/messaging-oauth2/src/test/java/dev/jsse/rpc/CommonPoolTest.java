package dev.jsse.rpc;

import dev.jsse.kit.CommonPoolContract;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.springframework.kafka.core.KafkaTemplate;

class CommonPoolTest extends CommonPoolContract {

    @Override
    protected void configure(int port) {
        turnOn("kafka");
        properties.put("spring.kafka.bootstrap-servers", "localhost:" + port);
        properties.put("spring.kafka.producer.properties.max.block.ms", 5000);
        // Kafka 4 can't load its own default reporter on the pool, with or without TLS.
        properties.put("spring.kafka.producer.properties.metric.reporters", "");
    }

    public static void main(String[] arguments) throws Exception {
        callOnCommonPool("Kafka", app -> {
            // Kafka 4 resolves the names of its own default classes once, and can't do that on the pool either.
            ProducerConfig.configNames();
            KafkaTemplate<?, ?> template = app.getBean(KafkaTemplate.class);
            return () -> template.partitionsFor("orders");
        });
    }
}
