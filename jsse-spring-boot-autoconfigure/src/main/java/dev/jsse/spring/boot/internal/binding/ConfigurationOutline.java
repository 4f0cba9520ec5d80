package dev.jsse.spring.boot.internal.binding;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.core.env.Environment;

/**
 * Which contexts are configured and which components are on. Conditions ask before every property source is ready, so
 * this goes by which keys there are, and binds only flags and the names of contexts.
 */
public record ConfigurationOutline(
        ComponentCatalog catalog,
        PropertyAudit audit,
        StrictBinder binder,
        @Nullable ClassLoader loader) {

    /** Reads the environment once for all conditions of an application. */
    public static ConfigurationOutline of(
            ConfigurableListableBeanFactory beans, Environment environment, @Nullable ClassLoader loader) {
        if (beans.getSingleton(ConfigurationOutline.class.getName()) instanceof ConfigurationOutline known) {
            return known;
        }
        ConfigurationOutline outline = read(environment, loader);
        beans.registerSingleton(ConfigurationOutline.class.getName(), outline);
        return outline;
    }

    /** The class loader has the declarations of components, and tells whether Camel is there to read its own keys. */
    static ConfigurationOutline read(Environment environment, @Nullable ClassLoader loader) {
        ComponentCatalog catalog = ComponentCatalog.load(loader);
        PropertyAudit audit = new PropertyAudit(
                PropertiesBinder.isEnabled(environment) ? ConfigurationPropertySources.get(environment) : List.of(),
                PropertySchema.root(catalog),
                new CamelProperties(loader));
        return new ConfigurationOutline(catalog, audit, new StrictBinder(audit.sources(), environment), loader);
    }

    ContextInheritance inheritance() {
        return new ContextInheritance(audit, binder);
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

    /** The key of a component's context. Nothing if that is a bean, or is not described yet. */
    Optional<String> contextOf(DeclaredComponent component) {
        String local = component.key(PropertySchema.LOCAL);
        if (audit.has(local)) {
            return Optional.of(local);
        }
        String reference = binder.bind(component.key(PropertySchema.REFERENCE), String.class);
        String name = reference == null
                ? GlobalBeanName.DEFAULT
                : new EnvironmentResolver(binder.environment()).beanName(reference, component.setting());
        return audit.contextKey(name.equals(GlobalBeanName.DEFAULT) ? "global" : name);
    }

    /** Whether the context under this key is known to have no identity. */
    boolean isClientOnly(String context) {
        return inheritance().lineage(context).stream()
                .noneMatch(key -> audit.mayHave(key + ".key-managers")
                        || audit.has(key + ".acme")
                        || isTrue(key + ".spiffe.enabled")
                        || isTrue(key + ".dev-certificates.enabled"));
    }

    private boolean isTrue(String key) {
        return audit.has(key) && Boolean.TRUE.equals(binder.bind(key, Boolean.class));
    }
}
