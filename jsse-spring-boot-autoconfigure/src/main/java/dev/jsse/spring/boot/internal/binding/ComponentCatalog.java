package dev.jsse.spring.boot.internal.binding;

import dev.jsse.internal.Setting;
import dev.jsse.internal.Text;
import java.io.IOException;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.TreeMap;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.support.PropertiesLoaderUtils;
import org.springframework.util.ClassUtils;

/** The components that the jars on the class path declare, ours among them. */
public final class ComponentCatalog {

    public static final String RESOURCE = "META-INF/jsse/components.properties";

    /** Each reading searches every jar, and an application asks several times. */
    private static final Map<@Nullable ClassLoader, ComponentCatalog> LOADED =
            Collections.synchronizedMap(new WeakHashMap<>());

    private final Map<String, DeclaredComponent> components = new TreeMap<>();

    private ComponentCatalog(Properties lines) {
        for (String name : lines.stringPropertyNames()) {
            if (!name.contains(".")) {
                List<String> classes = list(lines, name);
                components.put(
                        name,
                        new DeclaredComponent(
                                name,
                                classes,
                                lines.getProperty(
                                        name + ".dependency", "the library that has " + String.join(" or ", classes)),
                                list(lines, name + ".configuration"),
                                list(lines, name + ".keys")));
            }
        }
    }

    public static ComponentCatalog load(@Nullable ClassLoader loader) {
        return LOADED.computeIfAbsent(
                loader != null ? loader : ClassUtils.getDefaultClassLoader(), ComponentCatalog::read);
    }

    private static ComponentCatalog read(@Nullable ClassLoader loader) {
        try {
            return new ComponentCatalog(PropertiesLoaderUtils.loadAllProperties(RESOURCE, loader));
        } catch (IOException e) {
            throw Setting.property(RESOURCE).error("This can't be read.", "Replace the jar that holds it.", e);
        }
    }

    /** In the order of their names. */
    public Collection<DeclaredComponent> all() {
        return components.values();
    }

    public Optional<DeclaredComponent> named(String name) {
        return Optional.ofNullable(components.get(name));
    }

    private static List<String> list(Properties lines, String key) {
        return Text.items(lines.getProperty(key, ""));
    }
}
