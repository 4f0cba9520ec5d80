package dev.jsse.internal.settings;

import dev.jsse.internal.Setting;
import dev.jsse.internal.Text;
import java.util.Locale;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Camel's <code>{{env:NAME:default}}</code> and <code>{{sys:name:default}}</code>. */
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
     * @param nested resolves a default
     */
    String apply(String argument, UnaryOperator<String> nested, Setting setting, boolean secret) {
        String[] parts = argument.split(":", 2);
        String name = parts[0].strip();
        String value = name.isEmpty() ? null : this == ENV ? variable(name) : System.getProperty(name);
        if (value != null) {
            return value;
        }
        if (parts.length > 1) {
            return nested.apply(parts[1]);
        }
        throw setting.error(
                "There is no " + noun
                        + (secret ? " of the name in {{" + key + ":...}}." : " '" + Text.printable(name) + "'."),
                "Set it, or give a default as in {{" + key + ":NAME:default}}. For Spring's property '" + key
                        + "' with a default, write ${" + key + ":default}.");
    }

    /** Camel lets {@code store.password} and {@code store-password} stand for {@code STORE_PASSWORD}. */
    private static @Nullable String variable(String name) {
        String capitals = name.toUpperCase(Locale.ROOT);
        return Stream.of(name, capitals, capitals.replace('-', '_').replace('.', '_'))
                .map(System::getenv)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    }
}
