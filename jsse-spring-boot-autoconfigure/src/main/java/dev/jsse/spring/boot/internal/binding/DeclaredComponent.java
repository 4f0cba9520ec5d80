package dev.jsse.spring.boot.internal.binding;

import dev.jsse.internal.Setting;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/**
 * What a jar's {@code components.properties} says of one component.
 *
 * @param libraryClasses any one of these shows that its library is there
 * @param dependency what to add when the library is missing
 * @param configurations auto-configurations that Boot need not read while it is off
 * @param keys its keys beyond the four that every component has
 */
public record DeclaredComponent(
        String name, List<String> libraryClasses, String dependency, List<String> configurations, List<String> keys) {

    public static Setting settingOf(String name) {
        return Setting.property("ssl.component." + name);
    }

    public Setting setting() {
        return settingOf(name);
    }

    /** The whole name of one of its keys. */
    String key(String below) {
        return setting().child(below).path();
    }

    public boolean hasLibrary(@Nullable ClassLoader loader) {
        return libraryClasses.stream().anyMatch(type -> ClassUtils.isPresent(type, loader));
    }
}
