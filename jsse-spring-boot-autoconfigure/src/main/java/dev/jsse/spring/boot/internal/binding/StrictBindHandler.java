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
import org.springframework.boot.context.properties.bind.UnboundConfigurationPropertiesException;
import org.springframework.boot.context.properties.source.ConfigurationProperty;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName.Form;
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

    /** The last name that had no value. The binder ends a list at the first such item. */
    private ConfigurationPropertyName absent = ConfigurationPropertyName.EMPTY;

    StrictBindHandler(Environment environment) {
        this.environment = environment;
    }

    @Override
    public <T> Bindable<T> onStart(ConfigurationPropertyName name, Bindable<T> target, BindContext context) {
        targets.push(new Target(name, target.getType().toClass()));
        // An empty group says nothing. Left alone, Boot 3 would refuse it and Boot 4 would create it.
        return target.getType().toClass().isRecord()
                ? target.withBindRestrictions(Bindable.BindRestriction.NO_DIRECT_PROPERTY)
                : target;
    }

    /** Boot takes a list's text, and passes over its items in the same source. */
    @Override
    public Object onSuccess(ConfigurationPropertyName name, Bindable<?> target, BindContext context, Object result) {
        ConfigurationProperty text = context.getConfigurationProperty();
        if (result instanceof List
                && text != null
                && text.getName().equals(name)
                && text.getSource() instanceof IterableConfigurationPropertySource source
                && source.containsDescendantOf(name) == ConfigurationPropertyState.PRESENT) {
            throw targets.element()
                    .setting()
                    .error("The list is given both as text and by index.", "Keep one of the two.");
        }
        return result;
    }

    @Override
    public void onFinish(
            ConfigurationPropertyName name, Bindable<?> target, BindContext context, @Nullable Object result) {
        targets.pop();
        if (result == null) {
            absent = name;
        }
    }

    @Override
    public Object onFailure(ConfigurationPropertyName name, Bindable<?> target, BindContext context, Exception error)
            throws Exception {
        if (error instanceof TlsConfigurationException || error instanceof BindException) {
            throw error;
        }
        Target failed = targets.element();
        if (error instanceof UnboundConfigurationPropertiesException) {
            throw failed.setting()
                    .error(
                            "Item " + absent.getLastElement(Form.ORIGINAL) + " is missing or empty.",
                            "Number the items from 0 with no gap, all in one file or all as variables.");
        }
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
