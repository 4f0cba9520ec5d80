package dev.jsse.spring.boot.internal.binding;

import dev.jsse.PlaceholderResolver;
import dev.jsse.internal.Setting;
import dev.jsse.internal.Text;
import dev.jsse.internal.settings.Placeholders;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.source.ConfigurationProperty;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.boot.env.ConfigTreePropertySource;
import org.springframework.core.env.Environment;

/**
 * Gives <code>{{placeholders}}</code> their values. The environment alone won't do: it searches each value for
 * <code>${</code>, and quotes all of it, secret or not, when it can't resolve one.
 */
public final class EnvironmentResolver implements PlaceholderResolver {

    private final Environment environment;

    public EnvironmentResolver(Environment environment) {
        this.environment = environment;
    }

    @Override
    public @Nullable String resolve(String key) {
        try {
            return environment.getProperty(key);
        } catch (IllegalArgumentException quotesTheValue) {
            return literal(key);
        }
    }

    /** The text with its placeholders resolved, and without white space around it. */
    public String resolveIn(String text, Setting setting) {
        return Placeholders.resolve(text, this, setting, false).strip();
    }

    /** The name of a bean, which Camel's files write with {@code #} or {@code #bean:} before it. */
    public String beanName(String reference, Setting setting) {
        return resolveIn(reference, setting).replaceFirst("^#(bean:)?", "");
    }

    /** A variable or a mounted secret is most often generated, so its <code>${</code> is no placeholder. */
    private String literal(String key) {
        for (ConfigurationPropertySource source : ConfigurationPropertySources.get(environment)) {
            boolean variables = SourceProperty.holdsVariables(source);
            ConfigurationProperty property = source.getConfigurationProperty(
                    ConfigurationPropertyName.adapt(variables ? key.replace('_', '.') : key, '.'));
            if (property != null) {
                if (variables || source.getUnderlyingSource() instanceof ConfigTreePropertySource) {
                    return property.getValue().toString();
                }
                break;
            }
        }
        throw Setting.property(Text.printable(key))
                .error(
                        "A {{placeholder}} names this property, and a ${placeholder} in its value has no value.",
                        "Define that one, or give a default as in ${key:default}. For a literal ${, write \\${.");
    }
}
