package dev.jsse.spring.boot.internal.binding;

import dev.jsse.internal.Setting;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Which contexts and components are configured, as far as a condition can tell. */
public final class Outline {

    private static final String GLOBAL = "ssl.config";

    private final ComponentCatalog catalog;
    private final Predicate<String> has;
    private final BiFunction<String, Class<?>, @Nullable Object> value;

    Outline(ComponentCatalog catalog, Predicate<String> has, BiFunction<String, Class<?>, @Nullable Object> value) {
        this.catalog = catalog;
        this.has = has;
        this.value = value;
    }

    public ComponentCatalog catalog() {
        return catalog;
    }

    public boolean has(Setting setting) {
        return has.test(setting.path());
    }

    public boolean hasGlobal() {
        return has.test(GLOBAL);
    }

    public boolean isOn(DeclaredComponent component) {
        return has.test(local(component))
                || has.test(reference(component))
                || isTrue(component.setting() + ".use-global-ssl-context-parameters");
    }

    /**
     * Whether a component's context is known to have no identity. That of a bean isn't known until it is made.
     *
     * @param globalIsBean whether the user's own bean is the global context
     */
    public boolean isClientOnly(DeclaredComponent component, boolean globalIsBean) {
        String context = has.test(local(component)) ? local(component) : GLOBAL;
        if (has.test(reference(component))) {
            context = "ssl.contexts." + value.apply(reference(component), String.class);
        } else if (globalIsBean && context.equals(GLOBAL)) {
            return false;
        }
        return has.test(context)
                && !has.test(context + ".key-managers")
                && !isTrue(context + ".dev-certificates.enabled");
    }

    private boolean isTrue(String key) {
        return Boolean.TRUE.equals(value.apply(key, Boolean.class));
    }

    private static String local(DeclaredComponent component) {
        return component.setting() + ".ssl-context-parameters";
    }

    private static String reference(DeclaredComponent component) {
        return component.setting() + ".ssl-context-parameters-ref";
    }
}
