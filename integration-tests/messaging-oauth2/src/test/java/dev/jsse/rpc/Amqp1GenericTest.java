package dev.jsse.rpc;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.kit.App;
import dev.jsse.kit.ClientContract;
import dev.jsse.kit.Loopback;
import dev.jsse.kit.Row;
import dev.jsse.kit.TlsTerminator;
import dev.jsse.spring.boot.TlsContexts;
import java.util.Map;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import org.apache.qpid.protonj2.client.ConnectionOptions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.springframework.amqp.client.AmqpClient;
import org.springframework.amqp.client.SingleAmqpConnectionFactory;
import org.springframework.boot.amqp.autoconfigure.AmqpConnectionDetails;
import org.springframework.boot.amqp.autoconfigure.ConnectionOptionsCustomizer;

/** Spring AMQP's generic client for AMQP 1.0, as far as the handshake. */
@Tag("slow")
class Amqp1GenericTest extends ClientContract {

    private static final Loopback HANGS_UP =
            new Loopback().serve(peer -> peer.getInputStream().read());

    static Stream<Row> rows() {
        return Stream.of(new Row("rabbitmq", "generic AMQP 1.0", HANGS_UP::port, "Amqp", Map.of(), app -> at -> {
            SingleAmqpConnectionFactory factory = app.getBean(SingleAmqpConnectionFactory.class);
            if (app.getBean(TlsContexts.class).ofComponent("rabbitmq").isEmpty()) {
                ConnectionOptions options = new ConnectionOptions().sslEnabled(true);
                options.sslOptions().sslContextOverride(SSLContext.getDefault());
                factory.setConnectionOptions(options);
            }
            connect(factory.setHost(at.getHost()).setPort(at.getPort()));
        }));
    }

    @Test
    void itTakesThePortForTlsUnlessItIsExcepted() {
        assertThat(port()).isEqualTo(5671);
        properties.put("ssl.component.rabbitmq.except", "amqpConnectionFactory");
        assertThat(port()).isEqualTo(5672);
    }

    @Test
    void aFactoryThatOnlyAClientHoldsIsSecured() throws Exception {
        TlsTerminator front = front(HANGS_UP::port, SERVER);
        SingleAmqpConnectionFactory factory = new SingleAmqpConnectionFactory().setPort(front.port());
        start("rabbitmq", App.NO_PARTS, own -> own.registerBean(AmqpClient.class, () -> AmqpClient.create(factory)));
        connect(factory);
        assertThat(front.last().client()).isEqualTo("alice");
    }

    @Test
    void aCustomizersTrustStoreStopsStartUp() {
        ConnectionOptionsCustomizer trust = options -> options.sslOptions().trustStoreLocation("other.jks");
        assertStops(
                () -> start(
                        "rabbitmq", "Amqp", own -> own.registerBean(ConnectionOptionsCustomizer.class, () -> trust)),
                "rabbitmq",
                "trustStoreLocation in the bean 'amqpConnectionFactory'");
    }

    private int port() {
        return start("rabbitmq", "Amqp", own -> {})
                .getBean(AmqpConnectionDetails.class)
                .getAddress()
                .port();
    }

    private static void connect(SingleAmqpConnectionFactory factory) throws Exception {
        int before = HANGS_UP.connections();
        try {
            factory.getConnection().openFuture().get();
        } catch (java.util.concurrent.ExecutionException e) {
            // The front goes on to the server only after a whole handshake.
            if (HANGS_UP.connections() == before) {
                throw e;
            }
        } finally {
            factory.destroy();
        }
    }
}
