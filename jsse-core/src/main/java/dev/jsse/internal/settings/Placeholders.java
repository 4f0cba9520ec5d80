package dev.jsse.internal.settings;

import dev.jsse.PlaceholderResolver;
import dev.jsse.TlsConfigurationException;
import dev.jsse.internal.Setting;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Replaces <code>{{key}}</code>, <code>{{key:default}}</code>, and Camel's <code>{{env:NAME}}</code> and
 * <code>{{sys:name}}</code>. Four opening braces stand for a literal two.
 */
public final class Placeholders {

    private static final String OPEN = "{{";
    private static final String CLOSE = "}}";
    private static final String ESCAPE = "{{{{";
    private static final String ESCAPE_HINT = "For a literal " + OPEN + ", write " + ESCAPE + ".";
    private static final int MOST_LEVELS = 32;

    private Placeholders() {}

    /**
     * A key's value is not searched for more placeholders, so a password may hold any characters. A default is.
     *
     * @param secret whether the text may be a secret that only looks as if it held a placeholder
     */
    public static String resolve(String text, PlaceholderResolver resolver, Setting setting, boolean secret) {
        StringBuilder result = new StringBuilder();
        int done = 0;
        for (int open = text.indexOf(OPEN); open >= 0; open = text.indexOf(OPEN, done)) {
            result.append(text, done, open);
            if (text.startsWith(ESCAPE, open)) {
                result.append(OPEN);
                done = open + ESCAPE.length();
            } else if (text.startsWith(OPEN, open + 1)) {
                result.append('{');
                done = open + 1;
            } else {
                int close = closing(text, open + OPEN.length(), setting);
                done = close + CLOSE.length();
                boolean hideKey = secret && (open > 0 || done < text.length());
                result.append(value(text.substring(open + OPEN.length(), close), resolver, setting, secret, hideKey));
            }
        }
        return result.append(text, done, text.length()).toString();
    }

    private static String value(
            String body, PlaceholderResolver resolver, Setting setting, boolean secret, boolean hideKey) {
        int colon = body.indexOf(':');
        String key = (colon < 0 ? body : body.substring(0, colon)).strip();
        String rest = colon < 0 ? null : body.substring(colon + 1);
        String placeholder = hideKey ? "A placeholder" : "The placeholder " + OPEN + key + CLOSE;
        UnaryOperator<String> nested = text -> resolve(text, resolver, setting, true);
        CamelFunction function = CamelFunction.named(key);
        if (function != null && rest != null) {
            return function.apply(rest, nested, setting, secret);
        }
        String value = key.isEmpty() ? null : ask(resolver, key, setting, placeholder);
        if (value != null) {
            return value;
        }
        if (rest != null) {
            return nested.apply(rest);
        }
        throw setting.error(
                placeholder + " has no value.",
                "Define its property, or give a default as in {{key:default}}. " + ESCAPE_HINT);
    }

    /** A resolver's failure may quote the value, as Spring's does, so of any but our own only the type is told. */
    private static @Nullable String ask(PlaceholderResolver resolver, String key, Setting setting, String placeholder) {
        try {
            return resolver.resolve(key);
        } catch (Throwable e) {
            if (e instanceof TlsConfigurationException ours && e.getCause() == null) {
                throw ours;
            }
            throw setting.error(
                    placeholder + " can't be resolved: its resolver threw "
                            + e.getClass().getName() + ", whose message is not shown as it may hold a secret.",
                    "Check the property's source. Spring takes a ${...} within a value for another placeholder.");
        }
    }

    /** Braces nest, so that a default can hold a placeholder or a pattern's repeat count. */
    private static int closing(String text, int from, Setting setting) {
        int depth = 0;
        for (int i = from; i < text.length(); i++) {
            if (depth == 0 && text.startsWith(CLOSE, i)) {
                return i;
            }
            if (text.charAt(i) == '{') {
                depth++;
                if (depth >= MOST_LEVELS * OPEN.length()) {
                    throw setting.error(
                            "Placeholders are nested more than " + MOST_LEVELS + " levels deep.",
                            "Use fewer defaults within defaults. " + ESCAPE_HINT);
                }
            } else if (text.charAt(i) == '}' && depth > 0) {
                depth--;
            }
        }
        throw setting.error("A placeholder is never closed.", "End it with " + CLOSE + ". " + ESCAPE_HINT);
    }
}
