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
import dev.jsse.kit.WireProtocol;
import dev.jsse.spring.boot.internal.boot.BootVersions;
import dev.jsse.testing.TestCertificate;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.boot.ssl.SslBundle;
import org.springframework.boot.ssl.SslBundles;
import org.springframework.kafka.annotation.KafkaListener;
import org.springframework.kafka.config.ConcurrentKafkaListenerContainerFactory;
import org.springframework.kafka.config.KafkaStreamsConfiguration;
import org.springframework.kafka.core.ConsumerFactory;
import org.springframework.kafka.core.DefaultKafkaConsumerFactory;
import org.springframework.kafka.core.DefaultKafkaProducerFactory;
import org.springframework.kafka.core.KafkaAdmin;
import org.springframework.kafka.core.KafkaTemplate;
import org.springframework.kafka.core.ProducerFactory;
import org.springframework.test.util.ReflectionTestUtils;
import org.springframework.util.ClassUtils;

/** Who else can set Kafka's TLS. A handshake is all that these need of a broker. */
class KafkaTest extends ClientTest {

    private final Loopback silent =
            closing(new Loopback().serve(peer -> peer.getInputStream().readAllBytes()));
    private final WireProtocol wire = silent::port;

    static class PlainListener {
        @KafkaListener(
                id = "orders",
                topics = "orders",
                properties = "security.protocol=SASL_PLAINTEXT",
                autoStartup = "false")
        void receive(String text) {}
    }

    @BeforeEach
    void aimAtOurOwnServer() {
        properties.put("spring.kafka.bootstrap-servers", "localhost:" + silent.port());
    }

    @Test
    void everyClientIsSecuredHoweverItWasMade() {
        Contexts.partner(this);
        App app = start("kafka", "Kafka", own -> {
            own.registerBean(
                    "template",
                    KafkaTemplate.class,
                    () -> new KafkaTemplate<>(new DefaultKafkaProducerFactory<>(Map.of())));
            own.registerBean("listeners", ConcurrentKafkaListenerContainerFactory.class, () -> {
                var factory = new ConcurrentKafkaListenerContainerFactory<Object, Object>();
                factory.setConsumerFactory(new DefaultKafkaConsumerFactory<>(Map.of()));
                return factory;
            });
            own.registerBean(KafkaStreamsConfiguration.class, () -> new KafkaStreamsConfiguration(Map.of()));
            own.registerBean(
                    "partner",
                    KafkaTemplate.class,
                    () -> new KafkaTemplate<>(new DefaultKafkaProducerFactory<>(Map.of(
                            SslBundle.class.getName(),
                            own.getBean(SslBundles.class).getBundle("partner-client")))));
        });
        Object bootsProperties = app.getBean(Stream.of(app.getBeanDefinitionNames())
                .filter(name -> name.endsWith(".KafkaProperties"))
                .findFirst()
                .orElseThrow());
        Map<?, ?> byHand = bootsProperties.getClass().getName().contains(".autoconfigure.kafka.")
                ? ReflectionTestUtils.invokeMethod(
                        bootsProperties, "buildAdminProperties", app.getBean(SslBundles.class))
                : ReflectionTestUtils.invokeMethod(bootsProperties, "buildAdminProperties");
        assertThat(Stream.<Map<?, ?>>of(
                        app.getBean(ProducerFactory.class).getConfigurationProperties(),
                        app.getBean(ConsumerFactory.class).getConfigurationProperties(),
                        app.getBean(KafkaAdmin.class).getConfigurationProperties(),
                        app.getBean("template", KafkaTemplate.class)
                                .getProducerFactory()
                                .getConfigurationProperties(),
                        app.getBean("listeners", ConcurrentKafkaListenerContainerFactory.class)
                                .getConsumerFactory()
                                .getConfigurationProperties(),
                        app.getBean(KafkaStreamsConfiguration.class).asProperties(),
                        byHand))
                .allSatisfy(
                        settings -> assertThat(clientSeenBy(SERVER, settings)).isEqualTo("alice"));
        assertThat(clientSeenBy(
                        FOREIGN_SERVER,
                        app.getBean("partner", KafkaTemplate.class)
                                .getProducerFactory()
                                .getConfigurationProperties()))
                .isEqualTo("bob");

        TlsTerminator foreign = front(wire, FOREIGN_SERVER);
        assertRefuses(
                at -> closing(admin(byHand, foreign))
                        .describeCluster()
                        .clusterId()
                        .get(),
                foreign);
    }

    @ParameterizedTest
    @CsvSource({
        "security.protocol,PLAINTEXT",
        "consumer.properties.security.protocol,plaintext",
        "ssl.bundle,global-client",
        "producer.ssl.trust-store-password,hunter2",
        "properties.ssl.enabled.protocols,TLSv1.2",
        "streams.properties.main.consumer.security.protocol,SASL_PLAINTEXT"
    })
    void aConflictingPropertyStopsStartUp(String key, String value) {
        properties.put("spring.kafka." + key, value);
        assertStops(() -> start("kafka"), "kafka", "spring.kafka." + key);
    }

    @Test
    void conflictingCodeStopsStartUp() {
        assertStops(
                () -> start(
                        "kafka",
                        App.NO_PARTS,
                        own -> own.registerBean(
                                "mine",
                                KafkaAdmin.class,
                                () -> new KafkaAdmin(Map.of("ssl.endpoint.identification.algorithm", "")))),
                "kafka",
                "ssl.endpoint.identification.algorithm in the bean 'mine'");
        assertStops(
                () -> start(
                        "kafka",
                        App.NO_PARTS,
                        own -> own.registerBean("mine", ProducerFactory.class, () -> () -> null)),
                "kafka",
                "can't change the settings");
    }

    @Test
    @Tag("slow")
    void aLateChangeOrAListenersOwnProtocolStopsStartUp() {
        assertStops(
                () -> start(
                        "kafka",
                        "Kafka",
                        own -> own.registerBean(SmartInitializingSingleton.class, () -> () -> {
                            ProducerFactory<?, ?> factory = own.getBean(ProducerFactory.class);
                            factory.updateConfigs(Map.of("security.protocol", "PLAINTEXT"));
                        })),
                "kafka",
                "security.protocol in the bean");
        assertStops(
                () -> start("kafka", "Kafka", own -> own.registerBean(PlainListener.class)),
                "kafka",
                "the listener 'orders'");
    }

    @Test
    @Tag("slow")
    void exceptLeavesOnlyTheNamedBeansAlone() {
        Map<String, Object> plain = Map.of("security.protocol", "PLAINTEXT");
        var named = new DefaultKafkaProducerFactory<>(plain);
        var held = new DefaultKafkaProducerFactory<>(plain);
        var shared = new DefaultKafkaProducerFactory<>(Map.of());
        properties.put("ssl.component.kafka.except", "legacy, holder, borrower");
        start("kafka", App.NO_PARTS, own -> {
            own.registerBean("legacy", ProducerFactory.class, () -> named);
            own.registerBean("user", KafkaTemplate.class, () -> new KafkaTemplate<>(named));
            own.registerBean("holder", KafkaTemplate.class, () -> new KafkaTemplate<>(held));
            own.registerBean("borrower", KafkaTemplate.class, () -> new KafkaTemplate<>(shared));
            own.registerBean("shared", ProducerFactory.class, () -> shared);
        });
        assertThat(named.getConfigurationProperties()).isEqualTo(plain);
        assertThat(held.getConfigurationProperties()).isEqualTo(plain);
        assertThat(clientSeenBy(SERVER, shared.getConfigurationProperties())).isEqualTo("alice");

        properties.put("ssl.component.kafka.except", "kafkaProducerFactory");
        assertThatThrownBy(() -> start("kafka", "Kafka", own -> {}))
                .rootCause()
                .hasMessageContainingAll("ssl.component.kafka.except", "Boot's own bean 'kafkaProducerFactory'");
    }

    @Test
    void ourBundleWithoutAProtocolMeansTls() {
        properties.put("ssl.component.kafka.use-global-ssl-context-parameters", false);
        properties.put("spring.kafka.ssl.bundle", "global-client");
        properties.put("spring.kafka.producer.security.protocol", "SSL");
        App app = start("kafka", "Kafka", own -> {});
        assertThat(clientSeenBy(SERVER, app.getBean(ConsumerFactory.class).getConfigurationProperties()))
                .isEqualTo("alice");
        assertThat(app.getBean(KafkaAdmin.class).getConfigurationProperties())
                .containsEntry("security.protocol", "SSL");

        properties.put("spring.kafka.consumer.security.protocol", "PLAINTEXT");
        assertThat(Contexts.warningsOf(() -> start("kafka", "Kafka", own -> {})))
                .contains("[kafkaConsumerFactory]", "plain text");
    }

    @Test
    void aBundleGivesNoProtocolToAClientThatDoesNotGetIt() {
        properties.put("ssl.component.kafka.use-global-ssl-context-parameters", false);
        properties.put("spring.kafka.producer.ssl.bundle", "global-client");
        App app = start("kafka", "Kafka", own -> {});
        assertThat(protocolOf(app.getBean(ProducerFactory.class).getConfigurationProperties()))
                .isEqualTo("SSL");
        assertThat(protocolOf(app.getBean(ConsumerFactory.class).getConfigurationProperties()))
                .isNull();

        Class<?> details = BootVersions.present(
                        List.of(
                                "org.springframework.boot.kafka.autoconfigure.KafkaConnectionDetails",
                                "org.springframework.boot.autoconfigure.kafka.KafkaConnectionDetails"),
                        null)
                .get(0);
        Object container = BootVersions.implement(details, none -> List.of("localhost:1"));
        App withContainer =
                start("kafka", "Kafka", own -> own.getBeanFactory().registerSingleton("container", container));
        assertThat(protocolOf(withContainer.getBean(ProducerFactory.class).getConfigurationProperties()))
                .isNull();
    }

    @Test
    void anOwnFactoryWithOurBundleAndNoProtocolStopsStartUp() {
        properties.put("ssl.component.kafka.use-global-ssl-context-parameters", false);
        properties.put("spring.kafka.ssl.bundle", "global-client");
        assertThatThrownBy(() -> start(
                        "kafka",
                        "Kafka",
                        own -> own.registerBean(
                                "own",
                                DefaultKafkaProducerFactory.class,
                                () -> new DefaultKafkaProducerFactory<>(Map.of(
                                        SslBundle.class.getName(),
                                        own.getBean(SslBundles.class).getBundle("global-client"))))))
                .isInstanceOf(TlsConfigurationException.class)
                .hasMessageContainingAll("[own]", "plain text", "ssl.component.kafka");
    }

    @Test
    @SuppressWarnings("unchecked")
    void aParentsFactoryIsSecuredThereOrStopsStartUp() {
        Consumer<App> factory = own ->
                own.registerBean("shared", ProducerFactory.class, () -> new DefaultKafkaProducerFactory<>(Map.of()));
        App parent = start("kafka", App.NO_PARTS, factory);
        start("kafka", App.NO_PARTS, own -> {
                    own.setParent(parent);
                    own.registerBean(
                            KafkaTemplate.class, () -> new KafkaTemplate<>(parent.getBean(ProducerFactory.class)));
                })
                .close();
        assertThat(clientSeenBy(SERVER, parent.getBean(ProducerFactory.class).getConfigurationProperties()))
                .isEqualTo("alice");

        App unsecured = closing(new App(Map.of()));
        factory.accept(unsecured);
        unsecured.refresh();
        assertStops(() -> start("kafka", App.NO_PARTS, own -> own.setParent(unsecured)), "kafka", "parent context");
    }

    @Test
    void aShareConsumerFactoryIsSecured() throws Exception {
        String type = "org.springframework.kafka.core.DefaultShareConsumerFactory";
        Assumptions.assumeTrue(ClassUtils.isPresent(type, null), "This version has no share consumers");
        Object factory = Class.forName(type).getConstructor(Map.class).newInstance(Map.of());
        start("kafka", App.NO_PARTS, own -> own.registerBean("share", Object.class, () -> factory));
        assertThat(clientSeenBy(SERVER, ReflectionTestUtils.invokeMethod(factory, "getConfigurationProperties")))
                .isEqualTo("alice");
    }

    private String clientSeenBy(TestCertificate server, Map<?, ?> settings) {
        TlsTerminator front = front(wire, server);
        Admin admin = admin(settings, front);
        try {
            admin.describeCluster();
            await().pollInterval(Duration.ofMillis(10))
                    .atMost(Row.PATIENCE)
                    .until(() -> !front.visits().isEmpty());
            return front.last().client();
        } finally {
            admin.close(Duration.ZERO);
        }
    }

    private static Object protocolOf(Map<?, ?> settings) {
        return settings.get("security.protocol");
    }

    private static Admin admin(Map<?, ?> settings, TlsTerminator front) {
        Properties all = new Properties();
        all.putAll(settings);
        all.put("bootstrap.servers", "localhost:" + front.port());
        return Admin.create(all);
    }
}
