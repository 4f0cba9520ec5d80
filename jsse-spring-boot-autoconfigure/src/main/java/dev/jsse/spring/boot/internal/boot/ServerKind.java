package dev.jsse.spring.boot.internal.boot;

import dev.jsse.internal.Setting;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The servers that Boot embeds, each named as its component is. */
public enum ServerKind {
    UNDERTOW,
    JETTY,
    NETTY,
    TOMCAT;

    /** Told by the name of Boot's factory class, which both Boot versions share. */
    public static @Nullable ServerKind of(@Nullable Class<?> factory) {
        for (Class<?> type = factory; type != null; type = type.getSuperclass()) {
            for (ServerKind kind : values()) {
                if (type.getName().startsWith("org.springframework.boot.")
                        && type.getSimpleName().toLowerCase(Locale.ROOT).startsWith(kind.key())) {
                    return kind;
                }
            }
        }
        return null;
    }

    /** Whether a component is one of these, or the management port on one. */
    public static boolean isServer(String component) {
        return component.equals("management")
                || Stream.of(values()).anyMatch(kind -> kind.key().equals(component));
    }

    public String key() {
        return name().toLowerCase(Locale.ROOT);
    }

    public Setting setting() {
        return Setting.property("ssl.component." + key());
    }
}
