package dev.jsse.spring.boot.internal.binding;

import dev.jsse.internal.Setting;
import dev.jsse.spring.boot.internal.binding.PropertySchema.Field;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.context.properties.source.ConfigurationPropertyState;
import org.springframework.boot.context.properties.source.IterableConfigurationPropertySource;
import org.springframework.boot.context.properties.source.MapConfigurationPropertySource;

/**
 * Looks once at every key of every source. It refuses any of ours that is unknown, and hands the rest to Boot's binder
 * in our spelling. Boot's own check for unbound keys would print their values, and can't judge variables.
 */
final class PropertyAudit {

    private static final ConfigurationPropertyName SSL = ConfigurationPropertyName.of("ssl");

    private final Field root;
    private final CamelProperties camel;
    private final Map<Integer, Map<String, String>> canonicalValues = new HashMap<>();
    private final Map<Integer, ConfigurationPropertySource> sourcesByRank = new TreeMap<>();
    private final List<ConfigurationPropertySource> nonEnumerable = new ArrayList<>();
    private final NavigableMap<String, List<SourceProperty>> ours = new TreeMap<>();
    private final List<SourceProperty> others = new ArrayList<>();
    private final Set<String> contextNames = new LinkedHashSet<>();
    private final List<Contradiction> contradictions = new ArrayList<>();

    /** One source gives a key two values, in two spellings. */
    private record Contradiction(String key, int rank, SourceProperty written) {}

    PropertyAudit(Iterable<ConfigurationPropertySource> environment, Field root, CamelProperties camel) {
        this.root = root;
        this.camel = camel;
        List<ConfigurationPropertySource> sources = new ArrayList<>();
        environment.forEach(sources::add);
        // Variables come last, so that they find the names of contexts as the files spell them.
        for (boolean variables : new boolean[] {false, true}) {
            for (int i = 0; i < sources.size(); i++) {
                if (SourceProperty.holdsVariables(sources.get(i)) == variables) {
                    read(sources.get(i), 2 * i, 2 * sources.size());
                }
            }
        }
        contradictions.forEach(this::refuseUnlessOverridden);
        canonicalValues.forEach((rank, values) -> sourcesByRank.put(rank, new MapConfigurationPropertySource(values)));
    }

    /** What the binder reads, in order of precedence. Our spelling in any source stands before Camel's. */
    List<ConfigurationPropertySource> sources() {
        return List.copyOf(sourcesByRank.values());
    }

    /** Whether a key is set, or a key below it is seen to be. */
    boolean has(String key) {
        String below = ours.ceilingKey(key + ".");
        if (ours.containsKey(key) || (below != null && below.startsWith(key + "."))) {
            return true;
        }
        for (ConfigurationPropertySource source : nonEnumerable) {
            if (source.getConfigurationProperty(ConfigurationPropertyName.adapt(key, '.')) != null) {
                return true;
            }
        }
        return false;
    }

    /** As {@link #has}, but also true if a source such as JNDI, which can't list its keys, may have one below it. */
    boolean mayHave(String key) {
        return !nonEnumerable.isEmpty() || has(key);
    }

    Collection<String> contextNames() {
        return contextNames;
    }

    /** The key of the context with this name, if properties describe it. */
    Optional<String> contextKey(String name) {
        return PropertyNameParser.normalize(name).equals("global")
                ? Optional.of(PropertySchema.GLOBAL).filter(this::has)
                : PropertyNameParser.find(name, contextNames).map(known -> PropertySchema.CONTEXTS + "." + known);
    }

    /** Whether any source gives one of our keys this very text. */
    boolean hasValue(String key, String value) {
        return ours.getOrDefault(key, List.of()).stream()
                .anyMatch(written -> written.value().equals(value));
    }

    /** One of our keys whose value holds a placeholder for another key. */
    Optional<String> placeholderFor(SourceProperty other) {
        String start = "{" + other.wordsFrom(0);
        for (Map.Entry<String, List<SourceProperty>> key : ours.entrySet()) {
            for (SourceProperty written : key.getValue()) {
                String value = PropertyNameParser.normalize(written.value());
                if (value.contains(start + "}") || value.contains(start + ":")) {
                    return Optional.of(key.getKey());
                }
            }
        }
        return Optional.empty();
    }

    CamelProperties camel() {
        return camel;
    }

    /** The keys that the binder never sees. */
    List<SourceProperty> others() {
        return others;
    }

    /** Reads a name from one of its elements on, as if that stood right below {@code ssl}. */
    PropertyNameParser parse(ConfigurationPropertyName name, int start) {
        return new PropertyNameParser(name, start, root, contextNames);
    }

    /** The index of the element that names a key right below {@code ssl}, or -1 if the key is none of ours. */
    int start(SourceProperty key) {
        if (!key.word(0).equals("ssl")) {
            return camel.start(key);
        }
        // Other keys below ssl, such as the variable SSL_CERT_FILE, belong to someone else. A component's key is ours
        // wherever it stands: passing over ssl.components would leave a server in plain text.
        boolean isOurs = key.wordsFrom(1).contains("sslcontextparameters");
        for (Field field : root.fields()) {
            String plain = PropertyNameParser.normalize(field.name());
            isOurs |= plain.equals(key.word(1)) || plain.equals(key.word(1) + key.word(2));
        }
        return isOurs ? 1 : -1;
    }

    private void read(ConfigurationPropertySource source, int rank, int camelRankOffset) {
        if (!(source instanceof IterableConfigurationPropertySource names)) {
            if (source.containsDescendantOf(SSL) != ConfigurationPropertyState.ABSENT) {
                sourcesByRank.put(rank, source);
                nonEnumerable.add(source);
            }
            return;
        }
        for (ConfigurationPropertyName name : names) {
            SourceProperty written = new SourceProperty(name, source);
            int start = start(written);
            if (start < 0) {
                others.add(written);
            } else if (written.hasValue()) {
                PropertyNameParser key = parse(name, start);
                if (!isKubernetesServiceLink(written, key) && camel.accepts(written, start, key)) {
                    boolean belongsToCamel = !written.word(0).equals("ssl");
                    keep(written, key, rank + (belongsToCamel ? camelRankOffset : 0) + (key.isCamelList() ? 1 : 0));
                }
            }
        }
    }

    private void keep(SourceProperty written, PropertyNameParser key, int rank) {
        String value = written.value();
        check(written, key, value);
        ours.computeIfAbsent(key.key(), unused -> new ArrayList<>()).add(written);
        if (key.contextName() != null) {
            contextNames.add(key.contextName());
        }
        String previous =
                canonicalValues.computeIfAbsent(rank, unused -> new HashMap<>()).put(key.key(), value);
        if (previous != null && !previous.equalsIgnoreCase(value)) {
            contradictions.add(new Contradiction(key.key(), rank, written));
        }
    }

    /** Either value could be the one that protects, so neither is chosen. */
    private void refuseUnlessOverridden(Contradiction found) {
        if (canonicalValues.entrySet().stream()
                .noneMatch(source ->
                        source.getKey() < found.rank() && source.getValue().containsKey(found.key()))) {
            throw Setting.property(found.key())
                    .error(
                            "One source spells this in two ways, with two values. One of them is " + found.written()
                                    + found.written().where() + ".",
                            "Keep one of them, or override a property in the spelling that it already has.");
        }
    }

    private static void check(SourceProperty written, PropertyNameParser key, String value) {
        if (!key.isKnown()) {
            throw key.error(written.where());
        }
        if (value.indexOf('\0') >= 0) {
            throw Setting.property(key.key())
                    .error(
                            "The file seems to be saved as UTF-16, which Java can't read as properties"
                                    + written.where() + ".",
                            "Save it as UTF-8.");
        }
        if (key.isGroup() && !value.isBlank()) {
            throw Setting.property(key.key())
                    .error(
                            "This is a group of properties, and takes no value of its own" + written.where() + ".",
                            key.key().matches(".*key-stores?(\\[\\d+])?")
                                    ? "To name a file, set resource below it."
                                    : "Set one of the properties below it.");
        }
    }

    /** Kubernetes gives each pod such variables for every service, and one may be named ssl-config. */
    private static boolean isKubernetesServiceLink(SourceProperty written, PropertyNameParser key) {
        if (!written.isVariable()) {
            return false;
        }
        String name = written.toString();
        if (name.endsWith(".port") && written.value().matches("(tcp|udp|sctp)://.*")) {
            return true;
        }
        return !key.isKnown()
                && name.matches(".*\\.(service\\.(host|port.*)|port\\[\\d+]\\.(tcp|udp|sctp)(\\.(proto|port|addr))?)");
    }
}
