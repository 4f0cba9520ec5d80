package dev.jsse.spring.boot.internal.binding;

import dev.jsse.spring.boot.internal.properties.SslProperties;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.aot.hint.MemberCategory;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.aot.hint.RuntimeHintsRegistrar;

/** What a native image must keep: the records that binding reflects on, and stores on the class path. */
public final class TlsRuntimeHints implements RuntimeHintsRegistrar {

    /** The path to a store may not be known until run time, so these go by the usual endings. */
    private static final List<String> ENDINGS =
            List.of("p12", "pfx", "jks", "jceks", "pem", "crt", "cer", "der", "key", "p7b", "crl");

    @Override
    public void registerHints(RuntimeHints hints, @Nullable ClassLoader loader) {
        register(SslProperties.class, hints);
        ENDINGS.forEach(
                ending -> hints.resources().registerPattern("*." + ending).registerPattern("**/*." + ending));
    }

    private static void register(Class<?> group, RuntimeHints hints) {
        hints.reflection()
                .registerType(group, MemberCategory.INVOKE_DECLARED_CONSTRUCTORS, MemberCategory.INVOKE_PUBLIC_METHODS);
        Schema.fields(group).stream().filter(Schema.Field::isGroup).forEach(field -> register(field.type(), hints));
    }
}
