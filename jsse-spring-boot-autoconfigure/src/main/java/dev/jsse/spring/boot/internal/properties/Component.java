package dev.jsse.spring.boot.internal.properties;

import dev.jsse.internal.Setting;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/** Everything that can be named under {@code ssl.component}, with the library that it needs. */
public enum Component {
    UNDERTOW("io.undertow.Undertow", "io.undertow:undertow-core"),
    JETTY("org.eclipse.jetty.util.ssl.SslContextFactory", "spring-boot-starter-jetty, or Jetty's client"),
    NETTY("io.netty.handler.ssl.SslContext", "spring-boot-starter-reactor-netty, or io.netty:netty-handler"),
    TOMCAT("org.apache.catalina.startup.Tomcat", "spring-boot-starter-tomcat"),
    MANAGEMENT(
            "org.springframework.boot.actuate.autoconfigure.web.server.ManagementPortType",
            "spring-boot-starter-actuator");

    private final String libraryClass;
    private final String dependency;

    Component(String libraryClass, String dependency) {
        this.libraryClass = libraryClass;
        this.dependency = dependency;
    }

    /** The name in a property. */
    public String key() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    public Setting setting() {
        return Setting.property("ssl.component." + key());
    }

    public boolean hasLibrary(@Nullable ClassLoader loader) {
        return ClassUtils.isPresent(libraryClass, loader);
    }

    /** What to add when the library is missing. */
    public String dependency() {
        return dependency;
    }
}
