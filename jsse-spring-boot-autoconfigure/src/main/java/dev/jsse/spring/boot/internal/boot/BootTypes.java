package dev.jsse.spring.boot.internal.boot;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds a type of one of Boot's auto-configurations, which Boot 4 moved into a module for each technology. */
public final class BootTypes {

    private BootTypes() {}

    /** The type on this application's Boot version, or nothing. The technology is as in {@code data.redis}. */
    public static List<Class<?>> find(String technology, String simpleName, @Nullable ClassLoader loader) {
        return BootVersions.present(
                List.of(
                        "org.springframework.boot." + technology + ".autoconfigure." + simpleName,
                        "org.springframework.boot.autoconfigure." + technology + "." + simpleName),
                loader);
    }
}
