package example.mqtt;

import dev.jsse.kit.AdapterRow;
import dev.jsse.kit.GuardContract;
import java.util.stream.Stream;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;

class GuardContractTest extends GuardContract {

    static Stream<AdapterRow<?>> rows() {
        return Stream.of(new AdapterRow<>(
                "mqtt",
                MqttConnectOptions.class,
                (app, at) -> new MqttConnectOptions(),
                (options, at) -> {
                    Mqtt.publish("ssl://" + at.getAuthority(), options);
                    return null;
                },
                null));
    }

    @Override
    protected String parts() {
        return Mqtt.PARTS;
    }
}
