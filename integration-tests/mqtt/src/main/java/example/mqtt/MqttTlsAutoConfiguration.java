package example.mqtt;

import dev.jsse.spring.boot.ConditionalOnTlsComponent;
import dev.jsse.spring.boot.TlsClientAdapter;
import dev.jsse.spring.boot.TlsComponent;
import java.util.List;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;

/** Secures every bean of Paho's options, and offers one if the application has none. */
@AutoConfiguration
@ConditionalOnTlsComponent("mqtt")
final class MqttTlsAutoConfiguration {

    @Bean
    @ConditionalOnMissingBean
    MqttConnectOptions mqttConnectOptions() {
        return new MqttConnectOptions();
    }

    @Bean
    static BeanPostProcessor mqttTls(ConfigurableListableBeanFactory beans) {
        TlsComponent tls = TlsComponent.of("mqtt", beans);
        return tls.guard(new OptionsAdapter(tls));
    }

    record OptionsAdapter(TlsComponent tls) implements TlsClientAdapter {

        @Override
        public List<Class<?>> types() {
            return List.of(MqttConnectOptions.class);
        }

        @Override
        public void secure(Object client, ClientBean bean) {
            MqttConnectOptions options = (MqttConnectOptions) client;
            if (isSecured(client, bean)) {
                return;
            }
            if (options.getSocketFactory() != null || options.getSSLProperties() != null) {
                throw tls.conflict("The bean '" + bean.name() + "'", "its connections");
            }
            // With this factory Paho refuses a tcp:// address, so nothing falls back to plain text.
            options.setSocketFactory(tls.client().sslContext().getSocketFactory());
            // The context checks the host, or the allowed peers in its place.
            options.setHttpsHostnameVerificationEnabled(false);
            tls.report("secures " + bean);
        }

        @Override
        public boolean isSecured(Object client, ClientBean bean) {
            MqttConnectOptions options = (MqttConnectOptions) client;
            return tls.client().sslContext().getSocketFactory().equals(options.getSocketFactory())
                    && options.getSSLProperties() == null;
        }
    }
}
