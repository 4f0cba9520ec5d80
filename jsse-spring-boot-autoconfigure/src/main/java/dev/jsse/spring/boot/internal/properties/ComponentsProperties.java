package dev.jsse.spring.boot.internal.properties;

import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.NestedConfigurationProperty;

/**
 * The components, each named as in {@link Component}.
 *
 * @param undertow Undertow servers.
 * @param jetty Jetty servers and clients.
 * @param netty Netty servers and clients.
 * @param tomcat The embedded Tomcat server.
 * @param management Actuator's separate management port.
 */
public record ComponentsProperties(
        @NestedConfigurationProperty @Nullable UndertowProperties undertow,
        @NestedConfigurationProperty @Nullable ComponentProperties jetty,
        @NestedConfigurationProperty @Nullable ComponentProperties netty,
        @NestedConfigurationProperty @Nullable ComponentProperties tomcat,
        @NestedConfigurationProperty @Nullable ComponentProperties management) {}
