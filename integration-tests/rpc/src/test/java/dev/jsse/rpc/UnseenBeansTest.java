package dev.jsse.rpc;

import static org.assertj.core.api.Assertions.assertThat;

import com.rabbitmq.client.ConnectionFactory;
import dev.jsse.kit.App;
import dev.jsse.kit.ClientTest;
import dev.jsse.spring.boot.TlsContexts;
import java.util.Map;
import okhttp3.OkHttpClient;
import org.junit.jupiter.api.Test;
import org.springframework.boot.rsocket.netty.NettyRSocketServerFactory;
import org.springframework.kafka.core.KafkaAdmin;
import org.springframework.messaging.rsocket.RSocketRequester;

/** A ready-made singleton passes no post-processor. It is secured before anything starts, or start-up stops. */
class UnseenBeansTest extends ClientTest {

    @Test
    void whatCanBeChangedIsSecured() {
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

    @Test
    void theRestStopsStartUp() {
        assertStops(() -> startWith("rsocket", new NettyRSocketServerFactory()), "rsocket", "'ready'");
        assertStops(() -> startWith("rsocket", RSocketRequester.builder()), "rsocket", "'ready'");
        assertStops(() -> startWith("okhttp", new OkHttpClient()), "okhttp", "'ready'");
    }

    private App startWith(String component, Object bean) {
        return start(component, App.NO_PARTS, own -> own.getBeanFactory().registerSingleton("ready", bean));
    }
}
