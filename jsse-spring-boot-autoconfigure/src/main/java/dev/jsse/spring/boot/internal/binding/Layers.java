package dev.jsse.spring.boot.internal.binding;

import dev.jsse.internal.Setting;
import dev.jsse.spring.boot.internal.properties.SslProperties;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.source.ConfigurationProperty;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName.Form;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.boot.context.properties.source.ConfigurationPropertyState;
import org.springframework.boot.context.properties.source.IterableConfigurationPropertySource;
import org.springframework.core.env.Environment;
import org.springframework.core.env.SystemEnvironmentPropertySource;
import org.springframework.util.ClassUtils;

/** Sorts an environment's keys into layers, in order of precedence, and refuses any of ours that is unknown. */
final class Layers {

    private static final String FLAG = "useglobalsslcontextparameters";
    private static final ConfigurationPropertyName SSL = ConfigurationPropertyName.of("ssl");

    private final boolean camelPresent;
    private final Map<String, String> contextNames = new LinkedHashMap<>();

    private Layers(boolean camelPresent) {
        this.camelPresent = camelPresent;
    }

    /** Our spelling in any source stands before Camel's. */
    static List<Layer> of(Environment environment, @Nullable ClassLoader loader) {
        Layers reader = new Layers(ClassUtils.isPresent("org.apache.camel.CamelContext", loader));
        List<ConfigurationPropertySource> sources = new ArrayList<>();
        ConfigurationPropertySources.get(environment).forEach(sources::add);
        // Variables come last, so that they find the names of contexts as the files spell them.
        Map<Integer, Layer> ranked = new TreeMap<>();
        IntStream.range(0, sources.size())
                .boxed()
                .sorted(Comparator.comparing(
                        i -> sources.get(i).getUnderlyingSource() instanceof SystemEnvironmentPropertySource))
                .forEach(i -> reader.read(sources.get(i), 2 * i, 2 * sources.size(), ranked));
        return List.copyOf(ranked.values());
    }

    private void read(ConfigurationPropertySource source, int rank, int camelPenalty, Map<Integer, Layer> ranked) {
        if (!(source instanceof IterableConfigurationPropertySource names)) {
            if (source.containsDescendantOf(SSL) != ConfigurationPropertyState.ABSENT) {
                ranked.put(rank, new Layer.Unlisted(source));
            }
            return;
        }
        for (ConfigurationPropertyName name : names) {
            int start = start(name);
            ConfigurationProperty property = start < 0 ? null : source.getConfigurationProperty(name);
            if (property == null) {
                continue;
            }
            String value = property.getValue() instanceof Collection<?> items
                    ? items.stream().map(String::valueOf).collect(Collectors.joining(","))
                    : property.getValue().toString();
            boolean camel = !element(name, 0).equals("ssl");
            if (camel
                    && element(name, start).equals("component")
                    && value.equalsIgnoreCase("false")
                    && !isKnownComponent(name, start + 1)) {
                continue;
            }
            String where = property.getOrigin() == null ? "" : " (" + property.getOrigin() + ")";
            KeyParser key = new KeyParser(name, start, where, contextNames);
            check(key, value, where);
            Layer layer = ranked.computeIfAbsent(
                    rank + (camel ? camelPenalty : 0) + (key.isCamelList() ? 1 : 0),
                    unused -> new Layer.Listed(new TreeMap<>()));
            ((Layer.Listed) layer).values().put(key.key(), value);
        }
    }

    private static void check(KeyParser key, String value, String where) {
        if (value.indexOf('\0') >= 0) {
            throw Setting.property(key.key())
                    .error(
                            "The file seems to be saved as UTF-16, which Java can't read as properties" + where + ".",
                            "Save it as UTF-8.");
        }
        if (key.isGroup() && !value.isBlank()) {
            throw Setting.property(key.key())
                    .error(
                            "This is a group of keys, and takes no value of its own" + where + ".",
                            key.key().matches(".*key-stores?(\\[\\d+])?")
                                    ? "To name a file, set resource below it."
                                    : "Set one of the keys below it.");
        }
    }

    /** The index of the element that names a key right below {@code ssl}, or -1 if the name is none of ours. */
    private int start(ConfigurationPropertyName name) {
        return switch (element(name, 0)) {
            case "ssl" -> isOurs(name) ? 1 : -1;
            case "component" -> isFlag(name, 1) ? 0 : -1;
            case "camel" -> {
                if (camelPresent) {
                    yield -1;
                }
                if (element(name, 1).equals("ssl") && element(name, 2).equals("config")) {
                    yield 2;
                }
                yield element(name, 1).equals("component") && isFlag(name, 2) ? 1 : -1;
            }
            default -> -1;
        };
    }

    /**
     * Other keys below {@code ssl}, such as the variable SSL_CERT_FILE, belong to someone else. A component's key is
     * ours wherever it stands: passing over {@code ssl.components} would leave a server in plain text.
     */
    private static boolean isOurs(ConfigurationPropertyName name) {
        return rest(name, 1).contains("sslcontextparameters")
                || Schema.fields(SslProperties.class).stream()
                        .map(field -> KeyParser.plain(field.name()))
                        .anyMatch(field ->
                                field.equals(element(name, 1)) || field.equals(element(name, 1) + element(name, 2)));
    }

    private static boolean isFlag(ConfigurationPropertyName name, int from) {
        String rest = rest(name, from);
        return rest.endsWith(FLAG) && !rest.equals(FLAG);
    }

    /** A flag that is off asks for nothing, so Camel's for a component that we lack is no fault. */
    private static boolean isKnownComponent(ConfigurationPropertyName name, int from) {
        return ComponentCatalog.load(null).all().stream()
                .anyMatch(component -> rest(name, from).equals(KeyParser.plain(component.name()) + FLAG));
    }

    private static String rest(ConfigurationPropertyName name, int from) {
        return IntStream.range(from, name.getNumberOfElements())
                .mapToObj(i -> element(name, i))
                .collect(Collectors.joining());
    }

    private static String element(ConfigurationPropertyName name, int index) {
        return index < name.getNumberOfElements() ? name.getElement(index, Form.UNIFORM) : "";
    }
}
