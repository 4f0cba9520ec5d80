package dev.jsse.rpc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.jsse.kit.App;
import dev.jsse.kit.ClientTest;
import dev.jsse.kit.Loopback;
import dev.jsse.kit.Row;
import dev.jsse.kit.TlsTerminator;
import dev.jsse.testing.TestCertificate;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.amqp.AmqpException;
import org.springframework.amqp.rabbit.connection.CachingConnectionFactory;
import org.springframework.amqp.rabbit.connection.ConnectionFactory;
import org.springframework.amqp.rabbit.core.RabbitTemplate;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.cloud.context.config.ContextRefreshedWithApplicationEvent;
import org.springframework.cloud.context.config.annotation.RefreshScope;
import org.springframework.cloud.context.refresh.ContextRefresher;
import org.springframework.context.annotation.Bean;
import org.springframework.kafka.core.KafkaAdmin;

/** Spring Cloud's own refresh, which binds a bean again or replaces it, moves a client to another broker. */
class ContextRefreshTest extends ClientTest {

    private static final String REFRESH = "Refresh|ConfigurationPropertiesRebinder";

    @EnableConfigurationProperties
    static class BoundRabbit {

        @Bean
        @ConfigurationProperties("broker")
        CachingConnectionFactory factory() {
            return new CachingConnectionFactory();
        }
    }

    static class ScopedRabbit {

        /** By its interface, because a proxy of the class can't pass on the final method that connects. */
        @Bean
        @RefreshScope
        ConnectionFactory factory(@Value("${broker.port}") int port) {
            return new CachingConnectionFactory("localhost", port);
        }
    }

    static class ScopedKafka {

        @Bean
        @RefreshScope
        KafkaAdmin admin(@Value("${broker.port}") int port) {
            return new KafkaAdmin(Map.of("bootstrap.servers", "localhost:" + port));
        }
    }

    @ParameterizedTest
    @ValueSource(classes = {BoundRabbit.class, ScopedRabbit.class})
    void aRabbitFactoryKeepsTheContext(Class<?> configuration) {
        TlsTerminator first = broker(SERVER);
        TlsTerminator second = broker(SERVER);
        TlsTerminator foreign = broker(FOREIGN_SERVER);
        properties.put("broker.host", "localhost");
        properties.put("broker.port", first.port());
        App app = start("rabbitmq", REFRESH, own -> own.register(configuration));
        RabbitTemplate template = new RabbitTemplate(app.getBean(ConnectionFactory.class));
        assertThatThrownBy(() -> template.receive("orders")).isInstanceOf(AmqpException.class);
        for (TlsTerminator next : List.of(second, foreign)) {
            moveTo(next, app);
            assertThatThrownBy(() -> template.receive("orders")).isInstanceOf(AmqpException.class);
        }
        assertThat(first.visits()).extracting(TlsTerminator.Visit::client).containsOnly("alice");
        assertThat(second.visits()).extracting(TlsTerminator.Visit::client).containsOnly("alice");
        assertThat(foreign.connections()).isPositive();
        assertThat(foreign.visits()).isEmpty();
    }

    @Test
    void aKafkaAdminKeepsTheContext() throws Exception {
        TlsTerminator first = broker(SERVER);
        properties.put("broker.port", first.port());
        App app = start("kafka", REFRESH, own -> own.register(ScopedKafka.class));
        assertAdminVisits(first, app);

        TlsTerminator second = broker(SERVER);
        moveTo(second, app);
        assertAdminVisits(second, app);
    }

    @SuppressWarnings("try")
    private static void assertAdminVisits(TlsTerminator broker, App app) throws Exception {
        try (AutoCloseable ignored =
                GuardContractTest.connect(app.getBean(KafkaAdmin.class).getConfigurationProperties())) {
            await().atMost(Row.PATIENCE).until(() -> !broker.visits().isEmpty());
        }
        assertThat(broker.visits()).extracting(TlsTerminator.Visit::client).containsOnly("alice");
    }

    private void moveTo(TlsTerminator broker, App app) {
        properties.put("broker.port", broker.port());
        // The refresher learns of the SpringApplication from this event.
        app.publishEvent(new ContextRefreshedWithApplicationEvent(new SpringApplication(), new String[0], app));
        app.getBean(ContextRefresher.class).refresh();
    }

    /** It hangs up after the handshake. */
    private TlsTerminator broker(TestCertificate identity) {
        return front(closing(new Loopback().serve(peer -> {}))::port, identity);
    }
}
