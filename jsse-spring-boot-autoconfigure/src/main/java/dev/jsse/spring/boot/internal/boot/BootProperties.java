package dev.jsse.spring.boot.internal.boot;

import dev.jsse.spring.boot.TlsComponent;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.core.env.Environment;

/** Reads Boot's own properties for a library, to find those that say otherwise than its component. */
public final class BootProperties {

    private final Binder binder;

    public BootProperties(Environment environment) {
        this.binder = Binder.get(environment);
    }

    public Optional<String> find(String key) {
        return Optional.ofNullable(binder.bind(key, String.class).orElse(null));
    }

    /** The value, or the empty string. */
    public String value(String key) {
        return find(key).orElse("").strip();
    }

    /** The keys below the prefix with their values, empty ones too. */
    public Map<String, String> map(String prefix) {
        return binder.bind(prefix, Bindable.mapOf(String.class, String.class)).orElse(Map.of());
    }

    /** What is set below the prefix, by the rest of its key. A profile undoes a value with an empty one. */
    public Map<String, String> below(String prefix) {
        Map<String, String> values = new LinkedHashMap<>(map(prefix));
        values.values().removeIf(String::isBlank);
        return values;
    }

    /** The items of a list, or of a value with commas. */
    public List<String> list(String key) {
        return binder.bind(key, Bindable.listOf(String.class)).orElse(List.of());
    }

    /** Whether the key is set to this, in any spelling that Boot takes for it. */
    public boolean is(String key, boolean value) {
        return binder.bind(key, Boolean.class).orElse(!value) == value;
    }

    /** Stops start-up at any key below the prefix, but for the switches that agree with the component while true. */
    public void refuse(TlsComponent tls, String prefix, String subject, String... agreeIfTrue) {
        for (String key : below(prefix).keySet()) {
            if (Stream.of(agreeIfTrue)
                    .noneMatch(name -> letters(name).equals(letters(key)) && is(prefix + "." + name, true))) {
                throw tls.conflict(prefix + "." + key, subject);
            }
        }
    }

    private static String letters(String key) {
        return key.replaceAll("[-_.]", "").toLowerCase(Locale.ROOT);
    }
}
