package dev.jsse.spring.boot.internal.properties;

import org.jspecify.annotations.Nullable;

/** The three ways in which a component gets its context. */
public interface ContextChoice {

    @Nullable
    Boolean useGlobalSslContextParameters();

    @Nullable
    String sslContextParametersRef();

    @Nullable
    ContextProperties sslContextParameters();

    /** Whether any of them is used. */
    default boolean isOn() {
        return Boolean.TRUE.equals(useGlobalSslContextParameters())
                || sslContextParametersRef() != null
                || sslContextParameters() != null;
    }
}
