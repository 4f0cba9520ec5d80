package dev.jsse.rpc;

import static org.assertj.core.api.Assertions.assertThat;

import com.rabbitmq.client.ConnectionFactory;
import dev.jsse.kit.App;
import dev.jsse.kit.ClientTest;
import dev.jsse.spring.boot.TlsContexts;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import okhttp3.OkHttpClient;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.mockito.Mockito;
import org.springframework.amqp.rabbit.connection.CachingConnectionFactory;
import org.springframework.beans.BeanWrapperImpl;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.rsocket.netty.NettyRSocketServerFactory;
import org.springframework.kafka.core.KafkaAdmin;
import org.springframework.kafka.core.ProducerFactory;
import org.springframework.messaging.rsocket.RSocketRequester;

/** A ready-made singleton passes no post-processor. It is secured before anything starts, or start-up stops. */
class EarlyBeansTest extends ClientTest {

    @Test
    void aMutableBeanIsSecured() {
        KafkaAdmin admin = new KafkaAdmin(Map.of());
        startWith("kafka", admin);
        assertThat(admin.getConfigurationProperties()).containsEntry("security.protocol", "SSL");

        ConnectionFactory factory = new ConnectionFactory();
        App app = startWith("rabbitmq", factory);
        assertThat(factory.getSocketFactory())
                .isSameAs(app.getBean(TlsContexts.class)
                        .global()
                        .orElseThrow()
                        .client()
                        .sslContext()
                        .getSocketFactory());
    }

    static final class NeedsAdmin implements BeanPostProcessor {
        final Object protocolAtFirst;

        NeedsAdmin(KafkaAdmin admin) {
            protocolAtFirst = admin.getConfigurationProperties().get("security.protocol");
        }
    }

    @Test
    void kafkasPropertiesAreSecuredWhereAPostProcessorNeedsThem() {
        assertThat(Contexts.warningsOf(() -> {
                    App app = start("kafka", "Kafka", own -> own.registerBean(NeedsAdmin.class));
                    Object boots = app.getBean(Stream.of(app.getBeanDefinitionNames())
                            .filter(name -> name.endsWith(".KafkaProperties"))
                            .findFirst()
                            .orElseThrow());
                    assertThat(new BeanWrapperImpl(boots).getPropertyValue("producer.properties['security.protocol']"))
                            .isEqualTo("SSL");
                    assertThat(app.getBean(NeedsAdmin.class).protocolAtFirst).isEqualTo("SSL");
                }))
                .isEmpty();
    }

    @Test
    void aBeanThatCannotBeSecuredStopsStartUp() {
        assertStops(() -> startWith("rsocket", new NettyRSocketServerFactory()), "rsocket", "'ready'");
        assertStops(() -> startWith("rsocket", RSocketRequester.builder()), "rsocket", "'ready'");
        assertStops(() -> startWith("okhttp", new OkHttpClient()), "okhttp", "'ready'");
    }

    @Test
    @Tag("slow")
    void aTestsMockIsLeftAlone() {
        assertThat(List.of(
                        startWith("kafka", Mockito.mock(KafkaAdmin.class)),
                        startWith("kafka", Mockito.mock(ProducerFactory.class)),
                        startWith("rabbitmq", Mockito.mock(CachingConnectionFactory.class)),
                        startWith("okhttp", Mockito.mock(OkHttpClient.class))))
                .allMatch(App::isRunning);
    }

    private App startWith(String component, Object bean) {
        return start(component, App.NO_PARTS, own -> own.getBeanFactory().registerSingleton("ready", bean));
    }
}
