package dev.jsse.spring.boot.internal.binding;

import dev.jsse.internal.Setting;
import dev.jsse.spring.boot.internal.binding.Schema.Field;
import dev.jsse.spring.boot.internal.properties.ContextProperties;
import dev.jsse.spring.boot.internal.properties.SslProperties;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.springframework.core.env.Environment;

/**
 * Binds {@link SslProperties} with Boot's rules of precedence: a value, or a whole list, comes from the first source
 * that has it. Boot's own binder would pass over a mistyped environment variable, take an empty value as none, and
 * print a password that it can't place.
 */
public final class PropertiesBinder {

    private final List<Layer> layers;
    private final Values values;

    private PropertiesBinder(List<Layer> layers, Values values) {
        this.layers = layers;
        this.values = values;
    }

    /** The class loader tells whether Camel is there to read its own keys. */
    public static SslProperties bind(Environment environment, @Nullable ClassLoader loader) {
        PropertiesBinder binder = new PropertiesBinder(Layers.of(environment, loader), new Values(environment));
        return (SslProperties) Objects.requireNonNull(binder.group("ssl", SslProperties.class, true));
    }

    /**
     * What is configured, for conditions. They run before every property source is ready, so they see which keys there
     * are, and no value but a flag's.
     */
    public static Outline outline(Environment environment, @Nullable ClassLoader loader) {
        PropertiesBinder binder = new PropertiesBinder(Layers.of(environment, loader), new Values(environment));
        return new Outline(
                ComponentCatalog.load(loader),
                binder::has,
                (key, type) -> binder.one(key, new Field(key, Schema.Shape.ONE, type, null)));
    }

    private boolean has(String key) {
        return layers.stream().anyMatch(layer -> layer instanceof Layer.Listed && layer.mayHave(key));
    }

    private @Nullable Object group(String key, Class<?> type, boolean always) {
        if (!always && layers.stream().noneMatch(layer -> layer.mayHave(key))) {
            return null;
        }
        List<Field> fields = Schema.fields(type);
        List<@Nullable Object> bound = new ArrayList<>();
        for (Field field : fields) {
            String child = key + "." + field.name();
            bound.add(
                    switch (field.shape()) {
                        case ONE -> one(child, field);
                        case LIST -> list(child, field);
                        case MAP -> map(child, field);
                    });
        }
        // A context with nothing in it is a client with the JVM's trust; any other empty group says nothing.
        if (!always && bound.stream().allMatch(Objects::isNull) && !(type == ContextProperties.class && has(key))) {
            return null;
        }
        for (int i = 0; i < fields.size(); i++) {
            String byDefault = fields.get(i).defaultValue();
            if (bound.get(i) == null && byDefault != null) {
                bound.set(i, values.convert(key, byDefault, fields.get(i).type()));
            }
        }
        return Schema.create(type, bound);
    }

    private @Nullable Object one(String key, Field field) {
        if (field.isGroup()) {
            return group(key, field.type(), false);
        }
        for (Layer layer : layers) {
            String written = layer.value(key);
            if (written != null) {
                return values.convert(key, written, field.type());
            }
        }
        return null;
    }

    private @Nullable List<?> list(String key, Field field) {
        for (Layer layer : layers) {
            PropertiesBinder source = new PropertiesBinder(List.of(layer), values);
            List<Object> items = new ArrayList<>();
            for (Object item = source.one(key + "[0]", field);
                    item != null;
                    item = source.one(key + "[" + items.size() + "]", field)) {
                items.add(item);
            }
            if (layer.keysFrom(key + "[").stream()
                            .map(item -> item.substring(0, item.indexOf(']', key.length())))
                            .distinct()
                            .count()
                    > items.size()) {
                throw Setting.property(key)
                        .error(
                                "Item " + items.size() + " is missing or empty.",
                                "Number the items from 0 with no gap, all in one file or all as variables.");
            }
            String text = layer.value(key);
            if (text != null && !items.isEmpty()) {
                throw Setting.property(key)
                        .error("The list is given both as text and by index.", "Keep one of the two.");
            }
            if (text != null) {
                return values.split(key, text);
            }
            if (!items.isEmpty()) {
                return items;
            }
        }
        return null;
    }

    private @Nullable Map<String, Object> map(String key, Field field) {
        Map<String, Object> entries = new TreeMap<>();
        layers.stream()
                .flatMap(layer -> layer.keysFrom(key + ".").stream())
                .map(entry -> entry.substring(key.length() + 1).split("\\.", 2)[0])
                .forEach(name -> entries.computeIfAbsent(name, unused -> group(key + "." + name, field.type(), true)));
        return entries.isEmpty() ? null : entries;
    }
}
