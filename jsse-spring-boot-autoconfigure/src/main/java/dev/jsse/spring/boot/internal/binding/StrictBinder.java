package dev.jsse.spring.boot.internal.binding;

import dev.jsse.TlsConfigurationException;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.BindException;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.core.env.Environment;

/** Boot's binder with a {@link StrictBindHandler}. */
record StrictBinder(Iterable<ConfigurationPropertySource> sources, Environment environment) {

    <T> @Nullable T bind(String key, Class<T> type) {
        return bind(key, Bindable.of(type));
    }

    <T> @Nullable T bind(String key, Bindable<T> target) {
        StrictBindHandler handler = new StrictBindHandler(environment);
        try {
            return new Binder(sources, handler, null, null, handler)
                    .bind(ConfigurationPropertyName.adapt(key, '.'), target)
                    .orElse(null);
        } catch (BindException e) {
            // Boot's report of the wrapper would show the value.
            throw e.getCause() instanceof TlsConfigurationException ours ? ours : e;
        }
    }
}
