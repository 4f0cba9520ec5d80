package example.mqtt;

import dev.jsse.spring.boot.ConditionalOnTlsComponent;
import dev.jsse.spring.boot.TlsComponent;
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
        return new BeanPostProcessor() {
            @Override
            public Object postProcessAfterInitialization(Object bean, String name) {
                if (bean instanceof MqttConnectOptions options) {
                    secure(options, name, tls);
                }
                return bean;
            }
        };
    }

    private static void secure(MqttConnectOptions options, String name, TlsComponent tls) {
        if (options.getSocketFactory() != null || options.getSSLProperties() != null) {
            throw tls.conflict("The bean '" + name + "'", "its connections");
        }
        // With this factory Paho refuses a tcp:// address, so nothing falls back to plain text.
        options.setSocketFactory(tls.client().sslContext().getSocketFactory());
        // The context checks the host, or the allowed peers in its place.
        options.setHttpsHostnameVerificationEnabled(false);
        tls.report("secures the bean '" + name + "'");
    }
}
