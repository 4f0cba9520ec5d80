package example.mqtt;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.kit.App;
import dev.jsse.kit.ClientContract;
import dev.jsse.kit.Daemon;
import dev.jsse.kit.Row;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The client contract in front of Debian's broker, and the broker's own TLS. */
@Tag("debian")
class MosquittoTest extends ClientContract {

    private static final String PLAIN = "listener PORT 127.0.0.1\nallow_anonymous true\n";

    private static Daemon broker;

    @BeforeAll
    static void startBroker(@TempDir Path home) throws Exception {
        broker = new Daemon(home, SERVER, CA).start(PLAIN, "/usr/sbin/mosquitto", "-c");
    }

    @AfterAll
    static void stopBroker() throws Exception {
        broker.close();
    }

    static Stream<Row> rows() {
        return Stream.of(new Row("mqtt", "Paho", () -> broker.port, Mqtt.PARTS, Map.of(), Mqtt::caller));
    }

    @Test
    void theBrokersOwnTlsAdmitsOurCertificateAlone(@TempDir Path home) throws Exception {
        Daemon secured = closing(new Daemon(home, SERVER, CA)).start(PLAIN + """
                cafile FOLDER/clients.crt
                certfile FOLDER/server.crt
                keyfile FOLDER/server.key
                require_certificate true
                """, "/usr/sbin/mosquitto", "-c");
        App app = start("mqtt", Mqtt.PARTS, own -> {});
        Mqtt.caller(app).call(at(secured.port));

        identity(FOREIGN_SERVER);
        app.reload("mqtt");
        assertThatThrownBy(() -> Mqtt.caller(app).call(at(secured.port))).isInstanceOf(MqttException.class);
    }

    @Test
    void aPlainAddressIsRefused() throws Exception {
        String address = "tcp://127.0.0.1:" + broker.port;
        Mqtt.publish(address, new MqttConnectOptions());
        MqttConnectOptions secured = start("mqtt", Mqtt.PARTS, own -> {}).getBean(MqttConnectOptions.class);
        assertThatThrownBy(() -> Mqtt.publish(address, secured)).hasMessageContaining("SocketFactory");
    }
}
