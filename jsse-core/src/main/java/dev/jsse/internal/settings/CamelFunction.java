package dev.jsse.internal.settings;

import dev.jsse.internal.Setting;
import dev.jsse.internal.Text;
import dev.jsse.internal.Warnings;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Camel's <code>{{env:NAME:default}}</code> and <code>{{sys:name:default}}</code>. The same text can also mean the key
 * {@code env} or {@code sys} with a default, as in <code>{{env:dev}}</code>, and does where there is no such variable.
 */
enum CamelFunction {
    ENV("env", "environment variable"),
    SYS("sys", "system property");

    private final String key;
    private final String noun;

    CamelFunction(String key, String noun) {
        this.key = key;
        this.noun = noun;
    }

    static @Nullable CamelFunction named(String key) {
        return key.equals(ENV.key) ? ENV : key.equals(SYS.key) ? SYS : null;
    }

    /**
     * Gives the placeholder's value.
     *
     * @param argument what follows the first colon
     * @param ownKey gives the value of the key that has this function's name
     * @param nested resolves a default
     */
    String apply(
            String argument,
            Supplier<@Nullable String> ownKey,
            UnaryOperator<String> nested,
            Setting setting,
            boolean secret) {
        String[] parts = argument.split(":", 2);
        String name = parts[0].strip();
        // A lower-case word is more likely a default, such as "dev", or the start of one, such as "classpath".
        boolean word = name.matches("[a-z0-9]*");
        String value = name.isEmpty() ? null : this == ENV ? System.getenv(name) : System.getProperty(name);
        if (value == null && word) {
            value = ownKey.get();
        }
        if (value == null && this == ENV && !name.isEmpty()) {
            value = inCapitals(name);
        }
        if (value == null && !word) {
            value = parts.length > 1 && isName(name) ? nested.apply(parts[1]) : ownKey.get();
        }
        if (value != null) {
            return value;
        }
        Warnings.logged()
                .add(
                        setting,
                        "There is no " + noun
                                + (secret ? " of the name in {{" + key + ":...}}" : " '" + Text.printable(name) + "'")
                                + " and no key '" + key + "', so the text after '" + key
                                + ":' is itself the value. Define the one that is meant.");
        return nested.apply(argument);
    }

    /** Not a drive's letter, nor a path. */
    private static boolean isName(String text) {
        return text.matches("[\\w.-]{2,}");
    }

    /** Camel lets {@code store.password} and {@code store-password} stand for {@code STORE_PASSWORD}. */
    private static @Nullable String inCapitals(String name) {
        String capitals = name.toUpperCase(Locale.ROOT);
        return Stream.of(capitals, capitals.replace('-', '_').replace('.', '_'))
                .map(System::getenv)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    }
}
