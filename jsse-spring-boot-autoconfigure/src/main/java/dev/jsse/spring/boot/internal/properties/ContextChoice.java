package dev.jsse.spring.boot.internal.properties;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What is set for a component that is on. With neither a reference nor a local context, it uses the global one.
 *
 * @param values the keys that the component declares for itself and that are set, as text
 */
public record ContextChoice(
        @Nullable String sslContextParametersRef,
        @Nullable ContextProperties sslContextParameters,
        Map<String, String> values) {

    /** Shows no secret. */
    @Override
    public String toString() {
        return "ContextChoice";
    }
}
