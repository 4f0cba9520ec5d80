package dev.jsse.spring.boot.internal.components.undertow;

import dev.jsse.internal.Setting;
import dev.jsse.internal.settings.Placeholders;
import dev.jsse.spring.boot.ConditionalOnTlsComponent;
import dev.jsse.spring.boot.TlsAutoConfiguration;
import dev.jsse.spring.boot.internal.binding.Component;
import dev.jsse.spring.boot.internal.binding.OnTls;
import dev.jsse.spring.boot.internal.contexts.ComponentConfiguration;
import dev.jsse.spring.boot.internal.contexts.ContextRegistry;
import dev.jsse.spring.boot.internal.properties.SslProperties;
import dev.jsse.spring.boot.internal.properties.UndertowProperties;
import dev.jsse.spring.boot.undertow.UndertowHttps;
import dev.jsse.spring.boot.undertow.UndertowListener;
import io.undertow.server.HttpHandler;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Condition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.context.annotation.Conditional;
import org.springframework.core.env.Environment;
import org.springframework.core.type.AnnotatedTypeMetadata;

/** A way to add HTTPS to an application's own Undertow, and a ready listener for Boot 4, which does not embed one. */
@AutoConfiguration(after = TlsAutoConfiguration.class)
@ConditionalOnTlsComponent("undertow")
final class UndertowTlsAutoConfiguration extends ComponentConfiguration {

    private static final Setting SETTING = Component.UNDERTOW.setting();
    private static final int HIGHEST_PORT = 65_535;

    UndertowTlsAutoConfiguration(ContextRegistry contexts) {
        super(Component.UNDERTOW, contexts);
    }

    @Bean
    @ConditionalOnMissingBean
    @ConditionalOnTlsComponent(value = "undertow", server = true)
    @Nullable
    UndertowHttps undertowHttps() {
        return ifServer(SideListeners::new);
    }

    @Bean
    @ConditionalOnMissingBean(UndertowListener.class)
    @Conditional(OnPort.class)
    ManagedListener undertowListener(
            SslProperties properties, ObjectProvider<HttpHandler> handlers, Environment environment) {
        UndertowProperties undertow =
                (UndertowProperties) properties.choiceOf("undertow").orElseThrow();
        Integer port = undertow.port();
        if (port == null || port < 0 || port > HIGHEST_PORT) {
            throw SETTING.child("port")
                    .error(
                            "The listener needs a port from 0 to " + HIGHEST_PORT + ".",
                            "Set one; 0 picks a free port.");
        }
        HttpHandler handler = handlers.getIfUnique();
        if (handler == null) {
            throw SETTING.child("port")
                    .error(
                            "The listener needs exactly one " + HttpHandler.class.getName() + " bean to serve.",
                            "Declare one, or mark one of several as @Primary.");
        }
        String host = Placeholders.resolve(
                        Objects.requireNonNullElse(undertow.address(), "0.0.0.0"),
                        environment::getProperty,
                        SETTING.child("address"),
                        false)
                .strip();
        return new ManagedListener(
                new SideListeners(server()),
                handler,
                host,
                port,
                environment.getProperty("server.http2.enabled", Boolean.class, true));
    }

    /** An address alone counts too, so that the missing port is reported. */
    static final class OnPort implements Condition {

        @Override
        public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
            return OnTls.outline(context).has(SETTING.child("port"))
                    || OnTls.outline(context).has(SETTING.child("address"));
        }
    }
}
