package dev.jsse.spring.boot.internal.server;

import dev.jsse.internal.Setting;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The servers that Boot embeds, each named as its component is. */
enum ServerKind {
    UNDERTOW,
    JETTY,
    NETTY,
    TOMCAT;

    /** Told by the name of Boot's factory class, which both lines share. */
    static @Nullable ServerKind of(@Nullable Class<?> factory) {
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

    String key() {
        return name().toLowerCase(Locale.ROOT);
    }

    Setting setting() {
        return Setting.property("ssl.component." + key());
    }
}
