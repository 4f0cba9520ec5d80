package dev.jsse.spring.boot.internal.binding;

import dev.jsse.SSLContextParameters;
import dev.jsse.spring.boot.internal.properties.ComponentProperties;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.aot.hint.BindingReflectionHintsRegistrar;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.aot.hint.RuntimeHintsRegistrar;

/** What a native image must keep: the types that binding reflects on, and stores on the class path. */
public final class TlsRuntimeHints implements RuntimeHintsRegistrar {

    /** The path to a store may not be known until run time, so these go by the usual endings. */
    private static final List<String> ENDINGS =
            List.of("p12", "pfx", "jks", "jceks", "pem", "crt", "cer", "der", "key", "p7b", "crl");

    @Override
    public void registerHints(RuntimeHints hints, @Nullable ClassLoader loader) {
        new BindingReflectionHintsRegistrar()
                .registerReflectionHints(hints.reflection(), ComponentProperties.class, SSLContextParameters.class);
        hints.resources()
                .registerPattern(ComponentCatalog.RESOURCE)
                .registerPattern("META-INF/jsse/private-members.properties");
        ENDINGS.forEach(
                ending -> hints.resources().registerPattern("*." + ending).registerPattern("**/*." + ending));
    }
}
