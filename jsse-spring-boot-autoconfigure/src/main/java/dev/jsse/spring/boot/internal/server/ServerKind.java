package dev.jsse.spring.boot.internal.server;

import dev.jsse.internal.Setting;
import java.util.Locale;

/** The servers that Boot embeds, each named as its component is. */
enum ServerKind {
    UNDERTOW,
    JETTY,
    NETTY,
    TOMCAT;

    String key() {
        return name().toLowerCase(Locale.ROOT);
    }

    Setting setting() {
        return Setting.property("ssl.component." + key());
    }
}
