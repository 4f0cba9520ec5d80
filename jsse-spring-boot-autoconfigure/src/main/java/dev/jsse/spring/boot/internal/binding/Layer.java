package dev.jsse.spring.boot.internal.binding;

import java.util.Collection;
import java.util.List;
import java.util.NavigableMap;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.source.ConfigurationProperty;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;

/** What one property source says, under our spelling of the keys. */
interface Layer {

    /** The value as written, with placeholders unresolved. */
    @Nullable
    String value(String key);

    /** The keys that start with a prefix, as far as the source can list them. */
    Collection<String> keysFrom(String prefix);

    /** Whether a key or any key below it may be here. */
    boolean mayHave(String key);

    /** A source whose keys were all listed and checked. */
    record Listed(NavigableMap<String, String> values) implements Layer {

        @Override
        public @Nullable String value(String key) {
            return values.get(key);
        }

        @Override
        public Collection<String> keysFrom(String prefix) {
            return values.subMap(prefix, prefix + Character.MAX_VALUE).keySet();
        }

        @Override
        public boolean mayHave(String key) {
            return values.containsKey(key)
                    || !keysFrom(key + ".").isEmpty()
                    || !keysFrom(key + "[").isEmpty();
        }

        @Override
        public String toString() {
            return values.keySet().toString();
        }
    }

    /** A source such as JNDI, which can only be asked for a key. */
    record Unlisted(ConfigurationPropertySource source) implements Layer {

        @Override
        public @Nullable String value(String key) {
            ConfigurationProperty property = source.getConfigurationProperty(ConfigurationPropertyName.adapt(key, '.'));
            return property == null ? null : property.getValue().toString();
        }

        @Override
        public Collection<String> keysFrom(String prefix) {
            return List.of();
        }

        @Override
        public boolean mayHave(String key) {
            return true;
        }
    }
}
