package dev.jsse.spring.boot.internal.properties;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The three ways in which a component gets its context. */
public interface ContextChoice {

    @Nullable
    Boolean useGlobalSslContextParameters();

    @Nullable
    String sslContextParametersRef();

    @Nullable
    ContextProperties sslContextParameters();

    /** The keys that the component declares for itself and that are set, as text. */
    default Map<String, String> values() {
        return Map.of();
    }

    /** Whether any of them is used. */
    default boolean isOn() {
        return Boolean.TRUE.equals(useGlobalSslContextParameters())
                || sslContextParametersRef() != null
                || sslContextParameters() != null;
    }
}
