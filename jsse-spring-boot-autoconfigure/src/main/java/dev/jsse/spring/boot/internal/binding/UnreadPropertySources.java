package dev.jsse.spring.boot.internal.binding;

import dev.jsse.internal.Setting;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.context.properties.source.IterableConfigurationPropertySource;
import org.springframework.context.support.PropertySourcesPlaceholderConfigurer;
import org.springframework.core.env.CommandLinePropertySource;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.PropertySource;

/** Refuses our keys where they are spelled right, but never become properties of the environment. */
record UnreadPropertySources(PropertyAudit audit, ConfigurableEnvironment environment) {

    private static final String ENVIRONMENT =
            PropertySourcesPlaceholderConfigurer.ENVIRONMENT_PROPERTIES_PROPERTY_SOURCE_NAME;

    /** Such as {@code -Dssl.config...} after the name of the jar, where the JVM takes it for no property. */
    void checkArguments() {
        PropertySource<?> line =
                environment.getPropertySources().get(CommandLinePropertySource.COMMAND_LINE_PROPERTY_SOURCE_NAME);
        if (line == null
                || !(line.getProperty(CommandLinePropertySource.DEFAULT_NON_OPTION_ARGS_PROPERTY_NAME)
                        instanceof String arguments)) {
            return;
        }
        Matcher argument =
                Pattern.compile("(?:^|,)(?:-D?)?(ssl\\.[\\w.\\[\\]-]+)=([^,]*)").matcher(arguments);
        while (argument.find()) {
            PropertyNameParser key = audit.parse(ConfigurationPropertyName.adapt(argument.group(1), '.'), 1);
            if (key.isKnown() && !audit.hasValue(key.key(), argument.group(2))) {
                throw Setting.property(key.key())
                        .error(
                                "This is in an argument of the program that sets no property.",
                                "Start the argument with two dashes, or put -D before the jar or the main class.");
            }
        }
    }

    /** A placeholder configurer loads its files after the conditions have chosen the components, and for itself. */
    void checkPlaceholderFiles(ListableBeanFactory beans) {
        beans.getBeansOfType(PropertySourcesPlaceholderConfigurer.class, false, false)
                .forEach(this::checkFiles);
    }

    private void checkFiles(String bean, PropertySourcesPlaceholderConfigurer configurer) {
        boolean overrides = true;
        for (PropertySource<?> file : applied(configurer)) {
            if (file.getName().equals(ENVIRONMENT)) {
                overrides = false;
            } else if (ConfigurationPropertySource.from(file) instanceof IterableConfigurationPropertySource names) {
                for (ConfigurationPropertyName name : names) {
                    check(new SourceProperty(name, names), overrides, bean);
                }
            }
        }
    }

    private static Iterable<PropertySource<?>> applied(PropertySourcesPlaceholderConfigurer configurer) {
        try {
            return configurer.getAppliedPropertySources();
        } catch (IllegalStateException neverRan) {
            return List.of();
        }
    }

    private void check(SourceProperty written, boolean overrides, String bean) {
        int start = audit.start(written);
        PropertyNameParser key = start < 0 ? null : audit.parse(written.name(), start);
        if (key != null && key.isKnown() && !key.isGroup()) {
            if (!(overrides ? audit.hasValue(key.key(), written.value()) : audit.has(key.key()))) {
                throw error(key.key(), "This", bean);
            }
        } else {
            // With a default, such a placeholder would give that and no error.
            String user = audit.placeholderFor(written).orElse(null);
            if (user != null && !environment.containsProperty(written.toString())) {
                throw error(user, "Its placeholder names " + written + ", which", bean);
            }
        }
    }

    private static RuntimeException error(String key, String subject, String bean) {
        return Setting.property(key)
                .error(
                        subject + " is in a file that only the PropertySourcesPlaceholderConfigurer '" + bean
                                + "' loads, which is too late to configure TLS.",
                        "Load the file with spring.config.import or @PropertySource.");
    }
}
