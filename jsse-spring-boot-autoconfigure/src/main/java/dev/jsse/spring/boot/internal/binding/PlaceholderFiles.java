package dev.jsse.spring.boot.internal.binding;

import dev.jsse.internal.Setting;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.context.properties.source.IterableConfigurationPropertySource;
import org.springframework.context.support.PropertySourcesPlaceholderConfigurer;
import org.springframework.core.env.EnumerablePropertySource;
import org.springframework.core.env.PropertySource;

/**
 * Refuses our keys in a file that only a {@link PropertySourcesPlaceholderConfigurer} loads. It does that after the
 * conditions have chosen the components, and keeps the file out of the environment.
 */
final class PlaceholderFiles {

    private PlaceholderFiles() {}

    static void check(ListableBeanFactory beans, KeyAudit audit) {
        beans.getBeansOfType(PropertySourcesPlaceholderConfigurer.class, false, false)
                .forEach((bean, configurer) -> {
                    for (PropertySource<?> file : configurer.getAppliedPropertySources()) {
                        if (file instanceof EnumerablePropertySource<?>
                                && !file.getName()
                                        .equals(
                                                PropertySourcesPlaceholderConfigurer
                                                        .ENVIRONMENT_PROPERTIES_PROPERTY_SOURCE_NAME)
                                && ConfigurationPropertySource.from(file)
                                        instanceof IterableConfigurationPropertySource names) {
                            for (ConfigurationPropertyName name : names) {
                                check(new WrittenKey(name, names), bean, audit);
                            }
                        }
                    }
                });
    }

    private static void check(WrittenKey written, String bean, KeyAudit audit) {
        int start = audit.start(written);
        KeyParser key = start < 0 ? null : audit.parse(written.name(), start);
        if (key != null && key.isKnown() && !key.isGroup() && !audit.has(key.key())) {
            throw Setting.property(key.key())
                    .error(
                            "This stands in a file that only the PropertySourcesPlaceholderConfigurer '" + bean
                                    + "' loads, which is too late to configure TLS.",
                            "Load the file with spring.config.import or @PropertySource.");
        }
    }
}
