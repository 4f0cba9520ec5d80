package dev.jsse.spring.boot.internal.components.rabbitmq;

import com.rabbitmq.stream.EnvironmentBuilder;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.boot.BootLines;
import dev.jsse.spring.boot.internal.components.common.PrivateState;
import dev.jsse.spring.boot.netty.NettyContexts;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.context.annotation.ImportBeanDefinitionRegistrar;
import org.springframework.core.type.AnnotationMetadata;
import org.springframework.util.ClassUtils;

/** Registers a customizer for Boot's stream client, whose interface each line of Boot keeps in another package. */
final class StreamCustomizer implements ImportBeanDefinitionRegistrar {

    private final ConfigurableListableBeanFactory beans;

    StreamCustomizer(BeanFactory beans) {
        this.beans = (ConfigurableListableBeanFactory) beans;
    }

    @Override
    public void registerBeanDefinitions(AnnotationMetadata importer, BeanDefinitionRegistry registry) {
        if (ClassUtils.isPresent("com.rabbitmq.stream.EnvironmentBuilder", beans.getBeanClassLoader())) {
            BootRabbit.present("EnvironmentBuilderCustomizer", beans).forEach(type -> register(registry, type));
        }
    }

    private <T> void register(BeanDefinitionRegistry registry, Class<T> type) {
        registry.registerBeanDefinition(
                "jsseRabbitStreamCustomizer",
                new RootBeanDefinition(
                        type,
                        () -> type.cast(BootLines.implement(type, arguments -> Builder.secure(beans, arguments[0])))));
    }

    /** Apart, because the stream client and Netty may be absent. */
    private static final class Builder {

        static Object secure(ConfigurableListableBeanFactory beans, Object builder) {
            TlsComponent tls = TlsComponent.of("rabbitmq", beans);
            EnvironmentBuilder.TlsConfiguration settings = ((EnvironmentBuilder) builder).tls();
            if (new PrivateState(tls, settings).get("sslContext") != null) {
                throw tls.conflict("The application's SslContext for Boot's stream client", BootRabbit.SUBJECT);
            }
            return settings.sslContext(
                    beans.getBean(Environments.class).note(NettyContexts.client(tls.client(), false)));
        }
    }
}
