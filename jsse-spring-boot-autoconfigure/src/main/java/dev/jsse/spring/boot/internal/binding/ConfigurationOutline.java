package dev.jsse.spring.boot.internal.binding;

import dev.jsse.internal.Setting;
import org.jspecify.annotations.Nullable;

/**
 * Which contexts are configured and which components are on. Conditions ask before every property source is ready, so
 * this goes by which keys there are, and binds no value but a flag's.
 */
public final class ConfigurationOutline {

    private final ComponentCatalog catalog;
    private final PropertyAudit audit;
    private final StrictBinder binder;
    private final @Nullable ClassLoader loader;

    ConfigurationOutline(
            ComponentCatalog catalog, PropertyAudit audit, StrictBinder binder, @Nullable ClassLoader loader) {
        this.loader = loader;
        this.catalog = catalog;
        this.audit = audit;
        this.binder = binder;
    }

    public ComponentCatalog catalog() {
        return catalog;
    }

    PropertyAudit audit() {
        return audit;
    }

    StrictBinder binder() {
        return binder;
    }

    ContextInheritance inheritance() {
        return new ContextInheritance(audit, binder);
    }

    public boolean has(Setting setting) {
        return audit.has(setting.path());
    }

    public boolean hasGlobal() {
        return audit.has(PropertySchema.GLOBAL);
    }

    /** The one answer, for the import filter, the conditions and the bound properties. */
    public boolean isOn(DeclaredComponent component) {
        return isAskedFor(component) && !isSkipped(component);
    }

    /** Whether it would be on, but is optional and its library is absent. */
    public boolean isSkipped(DeclaredComponent component) {
        return isTrue(component.key(PropertySchema.OPTIONAL)) && isAskedFor(component) && !component.hasLibrary(loader);
    }

    private boolean isAskedFor(DeclaredComponent component) {
        return isTrue(component.key(PropertySchema.FLAG))
                || audit.has(component.key(PropertySchema.LOCAL))
                || audit.has(component.key(PropertySchema.REFERENCE));
    }

    /**
     * Whether a component's context is known to have no identity. That of a bean isn't known until it is made.
     *
     * @param globalIsBean whether the user's own bean is the global context
     */
    public boolean isClientOnly(DeclaredComponent component, boolean globalIsBean) {
        String local = component.key(PropertySchema.LOCAL);
        String reference = component.key(PropertySchema.REFERENCE);
        String context = audit.has(local) ? local : PropertySchema.GLOBAL;
        if (audit.has(reference)) {
            context = PropertySchema.CONTEXTS + "." + binder.bind(reference, String.class);
        } else if (globalIsBean && context.equals(PropertySchema.GLOBAL)) {
            return false;
        }
        return audit.has(context)
                && inheritance().lineage(context).stream()
                        .noneMatch(key -> audit.has(key + ".key-managers")
                                || audit.has(key + ".acme")
                                || isTrue(key + ".spiffe.enabled")
                                || isTrue(key + ".dev-certificates.enabled"));
    }

    private boolean isTrue(String key) {
        return audit.has(key) && Boolean.TRUE.equals(binder.bind(key, Boolean.class));
    }
}
