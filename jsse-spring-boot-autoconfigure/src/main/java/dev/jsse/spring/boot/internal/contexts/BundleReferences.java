package dev.jsse.spring.boot.internal.contexts;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.springframework.boot.context.properties.bind.BindException;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName.Form;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.boot.context.properties.source.IterableConfigurationPropertySource;
import org.springframework.core.env.Environment;

/** Who uses a bundle, as far as properties tell: those whose key ends in {@code bundle} and whose value names it. */
public final class BundleReferences {

    private final Map<String, Set<String>> byBundle = new TreeMap<>();

    public BundleReferences(Environment environment) {
        Binder binder = Binder.get(environment);
        for (ConfigurationPropertySource source : ConfigurationPropertySources.get(environment)) {
            if (source instanceof IterableConfigurationPropertySource names) {
                names.stream()
                        .filter(key -> key.getLastElement(Form.UNIFORM).endsWith("bundle"))
                        .forEach(key -> add(binder, key));
            }
        }
    }

    /** The properties that name this bundle, in order. */
    public List<String> of(String bundle) {
        return List.copyOf(byBundle.getOrDefault(bundle, Set.of()));
    }

    /** Every value that such a property has, whether or not it is a bundle of ours. */
    public Set<String> named() {
        return Collections.unmodifiableSet(byBundle.keySet());
    }

    /** Through the binder, so that a value counts only where no other source overrides it. */
    private void add(Binder binder, ConfigurationPropertyName key) {
        try {
            binder.bind(key, Bindable.of(String.class))
                    .ifBound(bundle -> byBundle.computeIfAbsent(bundle, unused -> new TreeSet<>())
                            .add(key.toString()));
        } catch (BindException notAName) {
            // Whoever owns that key reports what is wrong with it.
        }
    }
}
