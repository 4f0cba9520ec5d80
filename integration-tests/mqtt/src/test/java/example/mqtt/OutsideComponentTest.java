package example.mqtt;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import dev.jsse.kit.App;
import dev.jsse.kit.ClientTest;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.net.SocketFactory;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.slf4j.LoggerFactory;
import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

/** The starter checks and shows a component that it has never seen as it does its own. */
@ExtendWith(OutputCaptureExtension.class)
class OutsideComponentTest extends ClientTest {

    @Test
    void itShowsInTheSummary(CapturedOutput output) {
        ((Logger) LoggerFactory.getLogger("dev.jsse.spring.boot")).setLevel(Level.INFO);
        start("mqtt", Mqtt.PARTS, own -> {});
        assertThat(output).contains("mqtt: context global", "mqtt: secures the bean 'mqttConnectOptions'");
    }

    @Test
    void aMistypedKeyStopsStartUp() {
        properties.put("ssl.component.mqtt.use-global-ssl-context-parameter", true);
        assertStops(() -> start("mqtt", Mqtt.PARTS, own -> {}), "mqtt", "use-global-ssl-context-parameters");
    }

    @Test
    void aMissingLibraryStopsStartUp() {
        assertStops(
                () -> start("mqtt", Mqtt.PARTS, own -> own.setClassLoader(new FilteredClassLoader("org.eclipse.paho"))),
                "mqtt",
                "Add org.eclipse.paho:org.eclipse.paho.client.mqttv3");
    }

    @Test
    void aConfigurationThatNeverRunsStopsStartUp() {
        assertStops(() -> start("mqtt", App.NO_PARTS, own -> {}), "mqtt", "did not run");
    }

    @Test
    void theApplicationsOwnFactoryStopsStartUp() {
        MqttConnectOptions options = new MqttConnectOptions();
        options.setSocketFactory(SocketFactory.getDefault());
        assertStops(
                () -> start(
                        "mqtt", Mqtt.PARTS, own -> own.registerBean("mine", MqttConnectOptions.class, () -> options)),
                "mqtt",
                "The bean 'mine' and this component both configure");
    }

    @Test
    void theManualShowsThisVeryCode() throws Exception {
        String source = Files.readString(Path.of("src/main/java/example/mqtt/MqttTlsAutoConfiguration.java"));
        assertThat(source).doesNotContain(".internal.");
        assertThat(Files.readString(Path.of("../../docs/new-component.md")))
                .contains(
                        source.substring(source.indexOf("@AutoConfiguration")),
                        Files.readString(Path.of("src/main/resources/META-INF/jsse/components.properties")));
    }
}
