package example.mqtt;

import dev.jsse.kit.App;
import dev.jsse.kit.Row;
import java.net.URI;
import org.eclipse.paho.client.mqttv3.MqttClient;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.persist.MemoryPersistence;

/** Paho, as an application uses it. */
final class Mqtt {

    /** The auto-configuration, as {@link App} picks it. */
    static final String PARTS = "MqttTls";

    private Mqtt() {}

    static Row.Caller caller(App app) {
        MqttConnectOptions options = app.bean(MqttConnectOptions.class, MqttConnectOptions::new);
        return (URI server) -> publish("ssl://" + server.getAuthority(), options);
    }

    /** Returns once the broker has acknowledged a message. */
    static void publish(String address, MqttConnectOptions options) throws MqttException {
        try (MqttClient client = new MqttClient(address, MqttClient.generateClientId(), new MemoryPersistence())) {
            client.setTimeToWait(Row.PATIENCE.toMillis());
            client.connect(options);
            client.publish("greetings", new byte[] {1}, 1, false);
            client.disconnect(0);
        }
    }
}
