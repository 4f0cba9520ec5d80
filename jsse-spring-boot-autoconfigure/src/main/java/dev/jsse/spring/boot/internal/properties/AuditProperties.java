package dev.jsse.spring.boot.internal.properties;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The settings of the audit.
 *
 * @param enabled Whether to record the JVM's TCP connections, and report those that no context protects.
 * @param allow Destinations that need no context, written as hosts are. A port alone, such as :8081, is one that the
 * application listens on.
 * @param allowLoopback Whether connections on loopback need no context.
 */
@ConfigurationProperties("jsse.audit")
public record AuditProperties(
        @DefaultValue("false") boolean enabled,
        @Nullable List<String> allow,
        @DefaultValue("true") boolean allowLoopback) {}
