package dev.jsse.spring.boot.internal.binding;

import dev.jsse.NativeCrypto;
import dev.jsse.TlsConfigurationException;
import dev.jsse.internal.Setting;
import dev.jsse.internal.Text;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.BindContext;
import org.springframework.boot.context.properties.bind.BindException;
import org.springframework.boot.context.properties.bind.BindHandler;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.PlaceholdersResolver;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.context.properties.source.ConfigurationPropertyState;
import org.springframework.boot.context.properties.source.IterableConfigurationPropertySource;
import org.springframework.core.env.Environment;

/**
 * Refuses what Boot's binder lets pass: a placeholder with no value, an empty value, and a list given twice. It also
 * words every error, since Boot's quote the value, which may be a secret. One serves one call of the binder.
 */
final class StrictBindHandler implements BindHandler, PlaceholdersResolver {

    private record Target(ConfigurationPropertyName name, Class<?> type) {

        Setting setting() {
            return Setting.property(SourceProperty.spelled(name));
        }
    }

    private final Environment environment;

    /** The binder tells its resolver of the text alone, so this keeps track of what that is for. */
    private final Deque<Target> targets = new ArrayDeque<>();

    private String converted = "";

    StrictBindHandler(Environment environment) {
        this.environment = environment;
    }

    @Override
    public <T> Bindable<T> onStart(ConfigurationPropertyName name, Bindable<T> target, BindContext context) {
        targets.push(new Target(name, target.getType().toClass()));
        if (target.getType().toClass() == List.class) {
            checkItems(targets.element(), target.getType().getGeneric().toClass(), context);
        }
        // An empty group says nothing. Left alone, Boot 3 would refuse it and Boot 4 would create it.
        return target.getType().toClass().isRecord()
                ? target.withBindRestrictions(Bindable.BindRestriction.NO_DIRECT_PROPERTY)
                : target;
    }

    @Override
    public void onFinish(
            ConfigurationPropertyName name, Bindable<?> target, BindContext context, @Nullable Object result) {
        targets.pop();
    }

    @Override
    public Object onFailure(ConfigurationPropertyName name, Bindable<?> target, BindContext context, Exception error)
            throws Exception {
        if (error instanceof TlsConfigurationException || error instanceof BindException) {
            throw error;
        }
        Target failed = targets.element();
        throw isConverted(failed.type())
                ? failed.setting()
                        .error("'" + Text.printable(converted) + "' is not a known value.", expected(failed.type()))
                : failed.setting().error("Its source gives a value of the wrong kind.", "Give it as text.");
    }

    /** Text keeps its <code>{{placeholders}}</code> for the core, which would otherwise resolve them twice. */
    @Override
    public @Nullable Object resolvePlaceholders(@Nullable Object value) {
        Target target = targets.element();
        if (value == null || value instanceof List) {
            return value;
        }
        String text = resolve(target, value.toString());
        if (target.type() == List.class) {
            return split(text);
        }
        return isConverted(target.type()) ? convertible(target, text) : text;
    }

    private String resolve(Target target, String written) {
        try {
            return environment.resolveRequiredPlaceholders(written);
        } catch (IllegalArgumentException quotesTheValue) {
            String key = written.matches("\\$\\{[\\w.-]+}") ? written.substring(2, written.length() - 1) : null;
            if (key != null && environment.containsProperty(key)) {
                throw target.setting()
                        .error(
                                "The value of " + written + " holds a ${placeholder} that has no value.",
                                "Define that one. To take a variable as it is, write \"{{" + key + "}}\".");
            }
            throw target.setting()
                    .error(
                            (key != null ? "The placeholder " + written : "A ${placeholder}") + " has no value.",
                            "Define its property, or give a default as in ${key:default}."
                                    + " For a literal ${, write \\${.");
        }
    }

    private String convertible(Target target, String text) {
        converted = new EnvironmentResolver(environment).resolveIn(text, target.setting());
        if (target.type() == Duration.class) {
            return converted.matches("[+-]?\\d+") ? converted + "s" : converted;
        }
        if (converted.isEmpty()) {
            throw target.setting().error("The value is empty.", expected(target.type()));
        }
        // YAML reads a bare off as false.
        return target.type() == NativeCrypto.class && converted.equals("false") ? "off" : converted;
    }

    /** Boot would also split at the commas in a placeholder, and in a pattern's repeat count. */
    private static List<String> split(String text) {
        List<String> items = new ArrayList<>();
        int depth = 0;
        int start = 0;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c == '{' || c == '}') {
                depth += c == '{' ? 1 : -1;
            } else if (c == ',' && depth <= 0) {
                items.add(text.substring(start, i).strip());
                start = i + 1;
            }
        }
        if (!text.isBlank()) {
            items.add(text.substring(start).strip());
        }
        return items;
    }

    /** A list comes whole from the first source that has it. */
    private static void checkItems(Target list, Class<?> itemType, BindContext context) {
        for (ConfigurationPropertySource source : context.getSources()) {
            boolean text = source.getConfigurationProperty(list.name()) != null;
            if (source instanceof IterableConfigurationPropertySource names
                    && names.containsDescendantOf(list.name()) == ConfigurationPropertyState.PRESENT) {
                checkNoGap(list, itemType, names);
                if (text) {
                    throw list.setting().error("The list is given both as text and by index.", "Keep one of the two.");
                }
                return;
            }
            if (text || hasItem(source, list.name().append("[0]"), itemType)) {
                return;
            }
        }
    }

    /** Asks key by key, which every kind of source can answer. */
    private static boolean hasItem(ConfigurationPropertySource source, ConfigurationPropertyName item, Class<?> type) {
        if (!type.isRecord()) {
            return source.getConfigurationProperty(item) != null;
        }
        return PropertySchema.fieldsOf(type).stream()
                .anyMatch(field -> source.getConfigurationProperty(item.append(field.name())) != null);
    }

    private static void checkNoGap(Target list, Class<?> itemType, IterableConfigurationPropertySource source) {
        long count = source.stream()
                .filter(list.name()::isAncestorOf)
                .map(name -> name.chop(list.name().getNumberOfElements() + 1))
                .distinct()
                .count();
        for (int i = 0; i < count; i++) {
            if (!hasItem(source, list.name().append("[" + i + "]"), itemType)) {
                throw list.setting()
                        .error(
                                "Item " + i + " is missing or empty.",
                                "Number the items from 0 with no gap, all in one file or all as variables.");
            }
        }
    }

    private static boolean isConverted(Class<?> type) {
        return type != String.class && type != List.class && !type.isRecord();
    }

    private static String expected(Class<?> type) {
        if (type.isEnum()) {
            return "Use one of "
                    + Stream.of(type.getEnumConstants())
                            .map(constant ->
                                    constant.toString().toLowerCase(Locale.ROOT).replace('_', '-'))
                            .toList()
                    + ".";
        }
        if (type == Duration.class) {
            return "Write seconds (300), or a whole number with ms, s, m, h or d (5m).";
        }
        return type == Boolean.class ? "Write true or false." : "Write a whole number.";
    }
}
