package dev.jsse.spring.boot.internal.binding;

import dev.jsse.SSLContextParameters;
import dev.jsse.spring.boot.internal.properties.ComponentProperties;
import dev.jsse.spring.boot.internal.properties.ContextProperties;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.aot.hint.ExecutableMode;
import org.springframework.aot.hint.MemberCategory;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.aot.hint.RuntimeHintsRegistrar;
import org.springframework.core.ResolvableType;

/** What a native image must keep: the types that binding reflects on, and stores on the class path. */
public final class TlsRuntimeHints implements RuntimeHintsRegistrar {

    /** The path to a store may not be known until run time, so these go by the usual endings. */
    private static final List<String> ENDINGS =
            List.of("p12", "pfx", "jks", "jceks", "pem", "crt", "cer", "der", "key", "p7b", "crl");

    @Override
    public void registerHints(RuntimeHints hints, @Nullable ClassLoader loader) {
        register(ContextProperties.class, SSLContextParameters.class, hints);
        keep(ComponentProperties.class, hints);
        keep(EarlyProperties.Hosts.class, hints);
        hints.resources()
                .registerPattern(ComponentCatalog.RESOURCE)
                .registerPattern("META-INF/jsse/private-members.properties");
        ENDINGS.forEach(
                ending -> hints.resources().registerPattern("*." + ending).registerPattern("**/*." + ending));
    }

    /** Looks up each setter as the mapper does, so that a property with none fails the build. */
    private static void register(Class<?> group, Class<?> parameters, RuntimeHints hints) {
        keep(group, hints);
        keep(parameters, hints);
        for (RecordComponent property : group.getRecordComponents()) {
            if (PropertySchema.isExtends(property) || property.getName().equals(ParametersMapper.BUNDLE)) {
                continue;
            }
            Method setter = ParametersMapper.setter(parameters, property);
            hints.reflection().registerMethod(setter, ExecutableMode.INVOKE);
            Class<?> item = property.getType() == List.class
                    ? ResolvableType.forType(property.getGenericType())
                            .getGeneric()
                            .toClass()
                    : property.getType();
            if (item.isRecord()) {
                register(item, ParametersMapper.itemType(setter), hints);
            }
        }
    }

    private static void keep(Class<?> type, RuntimeHints hints) {
        hints.reflection()
                .registerType(type, MemberCategory.INVOKE_DECLARED_CONSTRUCTORS, MemberCategory.INVOKE_PUBLIC_METHODS);
    }
}
