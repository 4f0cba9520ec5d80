package dev.jsse.spring.boot.internal.binding;

import dev.jsse.TlsConfigurationException;
import java.util.function.BiFunction;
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
        return call(key, (binder, name) -> binder.bind(name, Bindable.of(type)).orElse(null));
    }

    /** Gives a group with its defaults if none of its keys has a value. */
    <T> T bindOrCreate(String key, Class<T> type) {
        return call(key, (binder, name) -> binder.bindOrCreate(name, Bindable.of(type), null));
    }

    private <T extends @Nullable Object> T call(String key, BiFunction<Binder, ConfigurationPropertyName, T> call) {
        StrictBindHandler handler = new StrictBindHandler(environment);
        try {
            return call.apply(
                    new Binder(sources, handler, null, null, handler), ConfigurationPropertyName.adapt(key, '.'));
        } catch (BindException e) {
            // Boot's report of the wrapper would show the value.
            throw e.getCause() instanceof TlsConfigurationException ours ? ours : e;
        }
    }
}
