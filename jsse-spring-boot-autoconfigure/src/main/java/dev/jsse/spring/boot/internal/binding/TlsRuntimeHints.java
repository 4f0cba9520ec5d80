package dev.jsse.spring.boot.internal.binding;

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
        register(Schema.root(ComponentCatalog.load(loader)), hints);
        hints.resources().registerPattern(ComponentCatalog.RESOURCE);
        ENDINGS.forEach(
                ending -> hints.resources().registerPattern("*." + ending).registerPattern("**/*." + ending));
    }

    private static void register(Schema.Field group, RuntimeHints hints) {
        if (group.type().isRecord()) {
            hints.reflection()
                    .registerType(
                            group.type(),
                            MemberCategory.INVOKE_DECLARED_CONSTRUCTORS,
                            MemberCategory.INVOKE_PUBLIC_METHODS);
        }
        group.fields().forEach(field -> register(field, hints));
    }
}
