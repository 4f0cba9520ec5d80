package dev.jsse.spring.boot.internal.binding;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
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
final class ComponentImportFilter implements AutoConfigurationImportFilter, BeanFactoryAware, EnvironmentAware {

    private @Nullable ConfigurableListableBeanFactory beans;
    private @Nullable Environment environment;

    @Override
    public boolean[] match(@Nullable String[] classNames, AutoConfigurationMetadata metadata) {
        ConfigurationOutline outline = ConfigurationOutline.of(
                Objects.requireNonNull(beans), Objects.requireNonNull(environment), beans.getBeanClassLoader());
        Map<String, Boolean> needed = new HashMap<>();
        for (DeclaredComponent component : outline.catalog().all()) {
            boolean on = outline.isOn(component);
            component.configurations().forEach(name -> needed.merge(name, on, Boolean::logicalOr));
        }
        boolean[] kept = new boolean[classNames.length];
        for (int i = 0; i < kept.length; i++) {
            kept[i] = needed.getOrDefault(classNames[i], true);
        }
        return kept;
    }

    @Override
    public void setBeanFactory(BeanFactory beans) {
        this.beans = (ConfigurableListableBeanFactory) beans;
    }

    @Override
    public void setEnvironment(Environment environment) {
        this.environment = environment;
    }
}
