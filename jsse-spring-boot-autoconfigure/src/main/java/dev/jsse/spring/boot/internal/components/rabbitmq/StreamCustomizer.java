package dev.jsse.spring.boot.internal.components.rabbitmq;

import com.rabbitmq.stream.EnvironmentBuilder;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.components.reflect.PrivateAccess;
import dev.jsse.spring.boot.netty.NettyContexts;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;

/** Secures the builder of Boot's stream client. Apart, because that client and Netty may be absent. */
final class StreamCustomizer {

    private StreamCustomizer() {}

    static void secure(ConfigurableListableBeanFactory beans, Object builder) {
        TlsComponent tls = TlsComponent.of("rabbitmq", beans);
        EnvironmentBuilder.TlsConfiguration settings = ((EnvironmentBuilder) builder).tls();
        if (PrivateAccess.of(settings).get("sslContext") != null) {
            throw tls.conflict("The application's SslContext for Boot's stream client", BootRabbit.SUBJECT);
        }
        settings.sslContext(NettyContexts.client(tls.client(), false));
    }
}
