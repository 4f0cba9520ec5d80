package dev.jsse.internal.settings;

import dev.jsse.JsseParameters;
import dev.jsse.PlaceholderResolver;
import dev.jsse.internal.Setting;
import java.time.Duration;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One bean's place in the tree of parameters. It turns the bean's text into values, and names the setting at fault. */
record SettingsScope(Setting setting, @Nullable PlaceholderResolver resolver, ClassLoader classLoader) {

    private static final Pattern AMOUNT = Pattern.compile("(\\d{1,10})\\s*(ms|s|m|h|d)?", Pattern.CASE_INSENSITIVE);

    static SettingsScope root(JsseParameters bean, Setting setting) {
        ClassLoader loader = Objects.requireNonNullElse(
                Thread.currentThread().getContextClassLoader(), SettingsScope.class.getClassLoader());
        return new SettingsScope(setting, null, loader).enter(setting, bean);
    }

    /** A setting of this bean, by its Java name. */
    Setting child(String name) {
        return setting.child(name);
    }

    SettingsScope enter(String name, JsseParameters bean) {
        return enter(child(name), bean);
    }

    SettingsScope enter(Setting place, JsseParameters bean) {
        return new SettingsScope(
                place,
                bean.getContext() != null ? bean.getContext() : resolver,
                Objects.requireNonNullElse(bean.getClassLoader(), classLoader));
    }

    /** A name or other plain value. Empty text counts as not set, which is how a placeholder's default says so. */
    @Nullable
    String text(String name, @Nullable String raw) {
        String value = raw == null ? "" : resolve(child(name), raw, false).strip();
        return value.isEmpty() ? null : value;
    }

    /** A password, exactly as it is. */
    @Nullable
    String secret(String name, @Nullable String raw) {
        return raw == null ? null : resolve(child(name), raw, true);
    }

    @Nullable
    ResourceSettings resource(String name, @Nullable String raw) {
        return raw == null ? null : resource(child(name), raw);
    }

    List<ResourceSettings> resources(String name, List<String> raw) {
        return IntStream.range(0, raw.size())
                .mapToObj(i -> resource(child(name).item(i), raw.get(i)))
                .toList();
    }

    /** Items that may hold commas of their own, such as patterns. */
    List<String> items(Setting list, List<String> raw) {
        return IntStream.range(0, raw.size())
                .mapToObj(i -> required(list.item(i), raw.get(i), false).strip())
                .toList();
    }

    /** Names, of which one placeholder may supply several with commas between them. */
    List<String> names(Setting list, List<String> raw) {
        List<String> names = items(list, raw).stream()
                .flatMap(item -> Stream.of(item.split(",", -1)))
                .map(String::strip)
                .distinct()
                .toList();
        if (names.contains("")) {
            throw list.error("The list has an empty name.", "Remove the stray comma.");
        }
        return names;
    }

    List<String> names(String name, List<String> raw) {
        return names(child(name), raw);
    }

    boolean flag(String name, @Nullable String raw, boolean byDefault) {
        if (raw == null) {
            return byDefault;
        }
        String value = required(child(name), raw, false).strip();
        return switch (value.toLowerCase(Locale.ROOT)) {
            case "true", "on", "yes", "1" -> true;
            case "false", "off", "no", "0" -> false;
            default -> throw child(name).error("'" + value + "' is not a flag.", "Write true or false.");
        };
    }

    <E extends Enum<E>> E choice(String name, @Nullable String raw, E byDefault) {
        if (raw == null) {
            return byDefault;
        }
        String value = required(child(name), raw, false).strip();
        List<String> choices = new ArrayList<>();
        for (E choice : byDefault.getDeclaringClass().getEnumConstants()) {
            if (choice.name().equalsIgnoreCase(value.replace('-', '_'))) {
                return choice;
            }
            choices.add(choice.name().toLowerCase(Locale.ROOT).replace('_', '-'));
        }
        throw child(name).error("'" + value + "' is not a known value.", "Use one of " + choices + ".");
    }

    @Nullable
    Duration duration(String name, @Nullable String raw) {
        String value = text(name, raw);
        if (value == null) {
            return null;
        }
        Duration duration = parseDuration(value);
        if (duration == null || duration.isNegative() || duration.toSeconds() > Integer.MAX_VALUE) {
            throw child(name)
                    .error(
                            "'" + value + "' is not a usable duration.",
                            "Write seconds (300), or a whole number with ms, s, m, h or d (5m).");
        }
        return duration;
    }

    private static @Nullable Duration parseDuration(String value) {
        Matcher amount = AMOUNT.matcher(value);
        if (amount.matches()) {
            ChronoUnit unit =
                    switch (Objects.requireNonNullElse(amount.group(2), "s").toLowerCase(Locale.ROOT)) {
                        case "ms" -> ChronoUnit.MILLIS;
                        case "m" -> ChronoUnit.MINUTES;
                        case "h" -> ChronoUnit.HOURS;
                        case "d" -> ChronoUnit.DAYS;
                        default -> ChronoUnit.SECONDS;
                    };
            return Duration.of(Long.parseLong(amount.group(1)), unit);
        }
        try {
            return Duration.parse(value);
        } catch (DateTimeParseException e) {
            return null;
        }
    }

    private ResourceSettings resource(Setting place, String raw) {
        return new ResourceSettings(place, required(place, raw, true), classLoader);
    }

    /** An empty value is most often a variable that was not set; taking it as "not set" would fail open. */
    private String required(Setting place, @Nullable String raw, boolean secret) {
        String value = raw == null ? "" : resolve(place, raw, secret);
        if (value.isBlank()) {
            throw place.error("The value is empty.", "Give it a value, or remove the setting.");
        }
        return value;
    }

    private String resolve(Setting place, String raw, boolean secret) {
        return resolver == null ? raw : Placeholders.resolve(raw, resolver, place, secret);
    }
}
