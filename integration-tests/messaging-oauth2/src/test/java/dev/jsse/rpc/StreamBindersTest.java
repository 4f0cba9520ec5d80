package dev.jsse.rpc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.kit.ClientTest;
import dev.jsse.kit.Loopback;
import dev.jsse.kit.OwnJvm;
import dev.jsse.kit.TlsTerminator;
import dev.jsse.kit.WireProtocol;
import java.nio.charset.StandardCharsets;
import java.util.UUID;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.context.annotation.ImportCandidates;
import org.springframework.cloud.stream.binder.BinderFactory;
import org.springframework.cloud.stream.binder.kafka.support.ProducerConfigCustomizer;
import org.springframework.cloud.stream.function.StreamBridge;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.messaging.MessageChannel;

/** Spring Cloud Stream. The Kafka broker's listener takes only TLS with a certificate from our CA. */
@Tag("slow")
class StreamBindersTest extends ClientTest {

    private static final String STREAM = "spring.cloud.stream.";
    private static final String NAMED = STREAM + "binders.named.";

    private final BlockingQueue<String> received = new LinkedBlockingQueue<>();

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aKafkaBinderCreatesATopicAndSendsAndReceives(boolean named) throws Exception {
        KafkaBroker.start();
        String binder = kafka(named) + STREAM + "kafka.binder.";
        String topic = UUID.randomUUID().toString();
        properties.put(binder + "brokers", "localhost:" + KafkaBroker.SSL);
        properties.put("spring.cloud.function.definition", "orders");
        properties.put(STREAM + "bindings.orders-in-0.destination", topic);
        properties.put(STREAM + "bindings.orders-in-0.group", topic);

        run(own -> own.registerBean("orders", Orders.class, () -> new Orders(received)))
                .getBean(StreamBridge.class)
                .send(topic, "one");

        assertThat(received.poll(60, TimeUnit.SECONDS)).isEqualTo("one");
    }

    record Orders(BlockingQueue<String> received) implements Consumer<String> {
        @Override
        public void accept(String order) {
            received.add(order);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "spring.cloud.stream.kafka.binder.configuration.security.protocol,PLAINTEXT",
        "spring.cloud.stream.kafka.bindings.a-out-0.producer.configuration.ssl.truststore.location,other.jks"
    })
    void aConflictingSettingStopsItsBinder(String key, String value) {
        properties.put(kafka(true) + key, value);
        BinderFactory binders = run(own -> {}).getBean(BinderFactory.class);
        assertStops(() -> binders.getBinder(null, MessageChannel.class), "kafka", key);
    }

    @Test
    void aCustomizerCannotTurnTlsOff() {
        String binder = kafka(false) + STREAM + "kafka.binder.";
        Loopback server = closing(new Loopback().serve(peer -> {}));
        properties.put(binder + "brokers", "localhost:" + server.port());
        properties.put(binder + "auto-create-topics", false);
        properties.put(STREAM + "binding-retry-interval", 0);
        ProducerConfigCustomizer plain = (settings, binding, topic) -> settings.put("security.protocol", "PLAINTEXT");
        StreamBridge bridge = run(own -> own.registerBean(ProducerConfigCustomizer.class, () -> plain))
                .getBean(StreamBridge.class);
        assertStops(() -> bridge.send("orders", "one"), "kafka", "security.protocol");
        assertThat(server.connections()).isZero();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aNamedRabbitBinderPresentsOurCertificateAndChecksTheBroker(boolean sslEnabled) {
        if (sslEnabled) {
            properties.put(NAMED + "environment.spring.rabbitmq.ssl.enabled", true);
        }
        WireProtocol hangsUp = closing(new Loopback().serve(peer -> {}))::port;
        TlsTerminator ours = front(hangsUp, SERVER);
        sendToRabbit(ours);
        assertThat(ours.visits()).extracting(TlsTerminator.Visit::client).containsOnly("alice");
        if (sslEnabled) {
            TlsTerminator foreign = front(hangsUp, FOREIGN_SERVER);
            sendToRabbit(foreign);
            assertThat(foreign.visits()).isEmpty();
        }
    }

    @Test
    void aBinderThatInheritsNoEnvironmentPresentsOurCertificate() {
        properties.put(NAMED + "inherit-environment", false);
        TlsTerminator broker = front(closing(new Loopback().serve(peer -> {}))::port, SERVER);
        sendToRabbit(broker);
        assertThat(broker.visits()).extracting(TlsTerminator.Visit::client).containsOnly("alice");
    }

    @Test
    void aRabbitBinderThatWouldConnectToEachNodeStops() {
        rabbit(closing(new Loopback()));
        properties.put(STREAM + "rabbit.binder.nodes", "rabbit@a,rabbit@b");
        BinderFactory binders = run(own -> {}).getBean(BinderFactory.class);
        assertStops(() -> binders.getBinder(null, MessageChannel.class), "rabbitmq", "binder.nodes");
    }

    @Test
    void exceptLeavesABinderAlone() {
        properties.put("ssl.component.rabbitmq.except", "named");
        sendToRabbit(closing(new Loopback()
                .serve(peer ->
                        received.add(new String(peer.getInputStream().readNBytes(4), StandardCharsets.US_ASCII)))));
        assertThat(received).containsOnly("AMQP");
    }

    @Test
    @Timeout(240)
    void aBinderThatWasBuiltAheadOfTimeIsSecured() throws Exception {
        TlsTerminator broker = front(closing(new Loopback().serve(peer -> {}))::port, SERVER);
        rabbit(broker);
        excludeOtherLibraries();
        properties.put("spring.main.web-application-type", "none");
        new OwnJvm(this, System.getProperty("java.class.path")).runAheadOfTime(StreamApplication.class);
        assertThat(broker.visits()).extracting(TlsTerminator.Visit::client).containsOnly("alice");
    }

    private void rabbit(Loopback broker) {
        turnOn("rabbitmq");
        properties.put(STREAM + "default-binder", "named");
        properties.put(NAMED + "type", "rabbit");
        properties.put(NAMED + "environment.spring.rabbitmq.host", "localhost");
        properties.put(NAMED + "environment.spring.rabbitmq.port", broker.port());
    }

    private void sendToRabbit(Loopback broker) {
        rabbit(broker);
        StreamBridge bridge = run(own -> {}).getBean(StreamBridge.class);
        assertThatThrownBy(() -> bridge.send("orders", "one")).isInstanceOf(RuntimeException.class);
        assertThat(broker.connections()).isPositive();
    }

    /** Returns the prefix of the binder's environment. */
    private String kafka(boolean named) {
        turnOn("kafka");
        properties.put(STREAM + "default-binder", named ? "named" : "kafka");
        if (named) {
            properties.put(NAMED + "type", "kafka");
        }
        return named ? NAMED + "environment." : "";
    }

    private void excludeOtherLibraries() {
        properties.put(
                "spring.autoconfigure.exclude",
                ImportCandidates.load(AutoConfiguration.class, null).getCandidates().stream()
                        .filter(name -> !name.matches("dev\\.jsse\\..*|.*\\.cloud\\.(stream|function)\\..*|"
                                + ".*\\.(Ssl|Kafka|Rabbit|Integration|TaskScheduling|Jackson)AutoConfiguration"))
                        .collect(Collectors.joining(",")));
    }

    private ConfigurableApplicationContext run(Consumer<GenericApplicationContext> ownBeans) {
        excludeOtherLibraries();
        return closing(new SpringApplicationBuilder(StreamApplication.class)
                .web(WebApplicationType.NONE)
                .registerShutdownHook(false)
                .properties(properties)
                .initializers(context -> ownBeans.accept((GenericApplicationContext) context))
                .run());
    }
}
