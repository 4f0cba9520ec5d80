package dev.jsse.rpc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.kit.App;
import dev.jsse.kit.ClientTest;
import dev.jsse.kit.Row;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.errors.SslAuthenticationException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.kafka.annotation.KafkaListener;
import org.springframework.kafka.core.KafkaAdmin;
import org.springframework.kafka.core.KafkaTemplate;

/** Boot's admin, template and listener against the broker's own TLS. */
@Tag("slow")
class KafkaBrokerTest extends ClientTest {

    static class Inbox {
        final BlockingQueue<String> received = new LinkedBlockingQueue<>();

        @KafkaListener(topics = "${topic}", groupId = "${topic}")
        void receive(String text) {
            received.add(text);
        }
    }

    private final String topic = UUID.randomUUID().toString();

    @BeforeEach
    void startBroker() {
        KafkaBroker.start();
        properties.put("topic", topic);
        properties.put("spring.kafka.bootstrap-servers", "localhost:" + KafkaBroker.SSL);
        properties.put("spring.kafka.consumer.auto-offset-reset", "earliest");
        properties.put("spring.kafka.admin.fail-fast", true);
    }

    @Test
    void theFlagAloneEnablesTls() throws Exception {
        assertDelivers();
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "SASL_PLAINTEXT", "SASL_SSL"})
    void saslGoesOverTls(String protocol) throws Exception {
        properties.put("spring.kafka.bootstrap-servers", "localhost:" + KafkaBroker.SASL_SSL);
        if (!protocol.isEmpty()) {
            properties.put("spring.kafka.security.protocol", protocol);
        }
        properties.put("spring.kafka.properties.sasl.mechanism", "PLAIN");
        properties.put(
                "spring.kafka.properties.sasl.jaas.config",
                "org.apache.kafka.common.security.plain.PlainLoginModule required"
                        + " username=\"shop\" password=\"letmein\";");
        assertDelivers();
    }

    @Test
    void aBundleWithItsProtocolWorksWithoutTheFlag() throws Exception {
        properties.put("ssl.component.kafka.use-global-ssl-context-parameters", false);
        properties.put("spring.kafka.ssl.bundle", "global-client");
        properties.put("spring.kafka.security.protocol", "SSL");
        assertDelivers();
    }

    /** The container asks with an admin client, whose settings it filters by the names that Kafka defines. */
    @Test
    void aMissingTopicIsFatalWhereTheApplicationSaysSo() {
        properties.put("spring.kafka.listener.missing-topics-fatal", true);
        assertThatThrownBy(() -> start("kafka", "Kafka", own -> own.registerBean(Inbox.class)))
                .hasStackTraceContaining("[" + topic + "] is/are not present");

        properties.put("topic", KafkaBroker.TOPIC);
        assertThat(start("kafka", "Kafka", own -> own.registerBean(Inbox.class)).isRunning())
                .isTrue();
    }

    @Test
    void theSettingsSurviveAFilterByEachOfKafkasConfigClasses() throws Exception {
        Map<String, Object> settings = new HashMap<>(
                start("kafka", "Kafka", own -> {}).getBean(KafkaAdmin.class).getConfigurationProperties());
        settings.keySet().retainAll(AdminClientConfig.configNames());
        settings.keySet().retainAll(ConsumerConfig.configNames());
        settings.keySet().retainAll(ProducerConfig.configNames());
        try (Admin admin = Admin.create(settings)) {
            assertThat(admin.listTopics().names().get()).contains(KafkaBroker.TOPIC);
        }
    }

    @Test
    void aProviderOfTheApplicationsIsStillAConflict() {
        properties.put("spring.kafka.properties.ssl.provider", "SunJSSE");
        assertStops(() -> start("kafka", "Kafka", own -> {}), "kafka", "ssl.provider");
    }

    @Test
    void aBrokerOfAnotherCaIsRefused() {
        trust(FOREIGN_CA);
        KafkaAdmin admin = start("kafka", "Kafka", own -> {}).getBean(KafkaAdmin.class);
        assertThatThrownBy(() -> admin.describeTopics(topic))
                .hasStackTraceContaining(SslAuthenticationException.class.getName());
    }

    @Test
    void aBrokerWithoutTlsIsRefused() {
        properties.put("spring.kafka.bootstrap-servers", "localhost:" + KafkaBroker.PLAIN);
        properties.put("spring.kafka.producer.properties.max.block.ms", 1500);
        KafkaTemplate<?, ?> template = start("kafka", "Kafka", own -> {}).getBean(KafkaTemplate.class);
        assertThatThrownBy(() -> template.partitionsFor(topic))
                .isInstanceOf(org.apache.kafka.common.KafkaException.class);
    }

    @SuppressWarnings("unchecked")
    private void assertDelivers() throws Exception {
        App app = start("kafka", "Kafka", own -> {
            own.registerBean(NewTopic.class, () -> new NewTopic(topic, 2, (short) 1));
            own.registerBean(Inbox.class);
        });
        KafkaTemplate<String, String> template = app.getBean(KafkaTemplate.class);
        template.send(topic, "hello").get();
        assertThat(template.partitionsFor(topic)).as("made by the admin").hasSize(2);
        assertThat(app.getBean(Inbox.class).received.poll(Row.PATIENCE.toSeconds(), TimeUnit.SECONDS))
                .isEqualTo("hello");
    }
}
