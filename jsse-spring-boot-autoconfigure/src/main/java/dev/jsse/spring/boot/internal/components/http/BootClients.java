package dev.jsse.spring.boot.internal.components.http;

import dev.jsse.spring.boot.TlsBundle;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.boot.BootLines;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.ssl.SslBundle;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.util.StringUtils;

/**
 * Puts the context into the settings and the builders from which Boot makes every request factory and connector,
 * whether those beans are Boot's or the application's.
 */
final class BootClients implements BeanPostProcessor, SmartInitializingSingleton {

    private final ConfigurableApplicationContext application;
    private final TlsComponent tls;
    private final List<Class<?>> settingsTypes;
    private final List<Class<?>> builderTypes;

    BootClients(ConfigurableApplicationContext application) {
        this.application = application;
        this.tls = TlsComponent.of("http", application.getBeanFactory());
        this.settingsTypes = BootLines.present(BootLines.HTTP_SETTINGS, application.getClassLoader());
        this.builderTypes = BootLines.present(
                List.of(BootLines.REQUEST_FACTORY_BUILDER, BootLines.CONNECTOR_BUILDER), application.getClassLoader());
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        if (settingsTypes.stream().anyMatch(type -> type.isInstance(bean))) {
            return withOurBundle(bean, name);
        }
        for (Class<?> type : builderTypes) {
            if (type.isInstance(bean)) {
                BootBuilder builder = new BootBuilder(bean, tls);
                if (!builder.isBoots()) {
                    tls.warnNotReached("the application's own bean '" + name + "'");
                }
                return BootLines.implement(type, arguments -> build(builder, arguments[0]));
            }
        }
        return bean;
    }

    /** A conflict must stop start-up even if beans are lazy. */
    @Override
    public void afterSingletonsInstantiated() {
        settingsTypes.forEach(application::getBeansOfType);
    }

    private Object withOurBundle(Object settings, String name) {
        TlsBundle ours = bundle();
        Object theirs = BootLines.get(settings, "sslBundle");
        if (theirs != null && !(theirs instanceof TlsBundle same && same.side().equals(ours.side()))) {
            Binder binder = Binder.get(application.getEnvironment());
            String source = BootLines.HTTP_BUNDLE_PROPERTIES.stream()
                    .filter(key ->
                            StringUtils.hasText(binder.bind(key, String.class).orElse("")))
                    .findFirst()
                    .orElse("The bundle in the bean '" + name + "'");
            throw tls.conflict(source, "Boot's HTTP clients");
        }
        return BootLines.call(settings, "withSslBundle", ours);
    }

    /** A bundle that the application chose for one client stays that client's. */
    private Object build(BootBuilder builder, @Nullable Object given) {
        Object settings = given != null ? given : BootLines.defaultSettings(builder.builder());
        SslBundle bundle =
                Objects.requireNonNullElseGet((SslBundle) BootLines.get(settings, "sslBundle"), this::bundle);
        return builder.build(settings, bundle);
    }

    private TlsBundle bundle() {
        return TlsBundle.of(tls.client());
    }
}
