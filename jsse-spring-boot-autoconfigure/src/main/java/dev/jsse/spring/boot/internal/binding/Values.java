package dev.jsse.spring.boot.internal.binding;

import dev.jsse.NativeCrypto;
import dev.jsse.internal.Setting;
import dev.jsse.internal.Text;
import dev.jsse.internal.settings.Placeholders;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.convert.ApplicationConversionService;
import org.springframework.boot.convert.DurationStyle;
import org.springframework.core.convert.ConversionException;
import org.springframework.core.env.Environment;

/** Turns the text of a property into its value. Spring's own errors quote the text, which may be a secret. */
record Values(Environment environment) {

    /** Text keeps its <code>{{placeholders}}</code> for the core, which would otherwise resolve them twice. */
    @Nullable
    Object convert(String key, String written, Class<?> type) {
        String text = resolve(key, written);
        if (type == String.class) {
            return text;
        }
        Setting setting = Setting.property(key);
        String value = Placeholders.resolve(text, environment::getProperty, setting, false)
                .strip();
        if (value.isEmpty()) {
            if (type == Duration.class) {
                return null;
            }
            throw setting.error("The value is empty.", expected(type));
        }
        if (type == NativeCrypto.class && value.equals("false")) {
            // YAML reads a bare off as false.
            return NativeCrypto.OFF;
        }
        try {
            return type == Duration.class
                    ? DurationStyle.detectAndParse(value, ChronoUnit.SECONDS)
                    : ApplicationConversionService.getSharedInstance().convert(value, type);
        } catch (ConversionException | IllegalArgumentException e) {
            throw setting.error("'" + Text.printable(value) + "' is not a known value.", expected(type));
        }
    }

    /** Splits at commas, but not at those in a placeholder or in a pattern's repeat count. */
    List<String> split(String key, String written) {
        String text = resolve(key, written);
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

    String resolve(String key, String written) {
        try {
            return environment.resolveRequiredPlaceholders(written);
        } catch (IllegalArgumentException e) {
            throw Setting.property(key)
                    .error(
                            (written.matches("\\$\\{[\\w.-]+}") ? "The placeholder " + written : "A ${placeholder}")
                                    + " has no value.",
                            "Define its key, or give a default as in ${key:default}. For a literal ${, write \\${.");
        }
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
