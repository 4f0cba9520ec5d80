package dev.jsse.spring.boot.internal.components.undertow;

import dev.jsse.spring.boot.ConditionalOnTlsComponent;
import dev.jsse.spring.boot.TlsAutoConfiguration;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.undertow.UndertowHttps;
import dev.jsse.spring.boot.undertow.UndertowListener;
import io.undertow.server.HttpHandler;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.core.env.Environment;

/** A way to add HTTPS to an application's own Undertow, and a ready listener for Boot 4, which does not embed one. */
@AutoConfiguration(after = TlsAutoConfiguration.class)
@ConditionalOnTlsComponent("undertow")
final class UndertowTlsAutoConfiguration {

    private static final int HIGHEST_PORT = 65_535;

    private final TlsComponent tls;

    UndertowTlsAutoConfiguration(ConfigurableListableBeanFactory beans) {
        this.tls = TlsComponent.of("undertow", beans);
        if (tls.value("port").isPresent()) {
            tls.warnOfOwnBeans(List.of(UndertowListener.class));
        }
    }

    @Bean
    @ConditionalOnMissingBean
    @ConditionalOnTlsComponent(value = "undertow", server = true)
    @Nullable
    UndertowHttps undertowHttps() {
        return tls.ifServer(side -> new SideListeners(tls, side));
    }

    /** An address alone counts too, so that the missing port is reported. */
    @Bean
    @ConditionalOnMissingBean(UndertowListener.class)
    @ConditionalOnTlsComponent(
            value = "undertow",
            anyKey = {"port", "address"})
    ManagedListener undertowListener(ObjectProvider<HttpHandler> handlers, Environment environment) {
        int port = tls.value("port")
                .filter(written -> written.matches("\\d{1,5}"))
                .map(Integer::valueOf)
                .filter(number -> number <= HIGHEST_PORT)
                .orElseThrow(() -> tls.error(
                        "port",
                        "The listener needs a port from 0 to " + HIGHEST_PORT + ".",
                        "Set one; 0 picks a free port.",
                        null));
        HttpHandler handler = handlers.getIfUnique();
        if (handler == null) {
            throw tls.error(
                    "port",
                    "The listener needs exactly one " + HttpHandler.class.getName() + " bean to serve.",
                    "Declare one, or mark one of several as @Primary.",
                    null);
        }
        return new ManagedListener(
                tls,
                handler,
                tls.value("address").orElse("0.0.0.0"),
                port,
                environment.getProperty("server.http2.enabled", Boolean.class, true));
    }
}
