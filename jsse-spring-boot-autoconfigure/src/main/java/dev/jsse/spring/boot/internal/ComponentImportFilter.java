package dev.jsse.spring.boot.internal;

import dev.jsse.spring.boot.internal.properties.Component;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanClassLoaderAware;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.BeanFactoryAware;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfigurationImportFilter;
import org.springframework.boot.autoconfigure.AutoConfigurationMetadata;
import org.springframework.context.EnvironmentAware;
import org.springframework.core.env.Environment;

/**
 * Spares Boot reading the auto-configuration of each component that is off. This only saves time: the condition on the
 * class would leave it out too.
 */
final class ComponentImportFilter
        implements AutoConfigurationImportFilter, BeanFactoryAware, BeanClassLoaderAware, EnvironmentAware {

    private static final String PACKAGE = ComponentImportFilter.class.getPackageName() + ".";

    private @Nullable ConfigurableListableBeanFactory beans;
    private @Nullable ClassLoader loader;
    private @Nullable Environment environment;

    @Override
    public boolean[] match(@Nullable String[] classNames, AutoConfigurationMetadata metadata) {
        boolean[] kept = new boolean[classNames.length];
        for (int i = 0; i < kept.length; i++) {
            Component component = componentOf(classNames[i]);
            kept[i] = component == null
                    || OnTls.outline(Objects.requireNonNull(beans), Objects.requireNonNull(environment), loader)
                            .isOn(component);
        }
        return kept;
    }

    /** A component's class is named for it, as {@code JvmDefaultTlsAutoConfiguration} is. */
    private static @Nullable Component componentOf(@Nullable String className) {
        if (className != null && className.startsWith(PACKAGE)) {
            String name = className.substring(className.lastIndexOf('.') + 1).toUpperCase(Locale.ROOT);
            for (Component component : Component.values()) {
                if (name.equals(component.name().replace("_", "") + "TLSAUTOCONFIGURATION")) {
                    return component;
                }
            }
        }
        return null;
    }

    @Override
    public void setBeanFactory(BeanFactory beans) {
        this.beans = (ConfigurableListableBeanFactory) beans;
    }

    @Override
    public void setBeanClassLoader(ClassLoader loader) {
        this.loader = loader;
    }

    @Override
    public void setEnvironment(Environment environment) {
        this.environment = environment;
    }
}
