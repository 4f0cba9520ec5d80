package dev.jsse.spring.boot.internal.properties;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * Describes the starter's own switches to editors. Each is read by itself, since the JDK has properties under {@code
 * jsse} too.
 *
 * @param enabled Whether the starter acts at all. If not, no context loads, no component is on and no bundle is
 * offered.
 * @param check Checks the TLS configuration, and exits with 0 or 1 in place of starting. Bare or true loads everything;
 * HOST:PORT also performs a handshake with that server.
 * @param checkContext Name of the context under ssl.contexts for the handshake of jsse.check. By default the global
 * one.
 * @param checkMinValidity Fails jsse.check if an identity's chain has less time left. A bare number is seconds.
 * @param checkStrict Whether every warning fails jsse.check.
 * @param redirectPort A plain port on the server's address that redirects every request to HTTPS. -1 turns it off.
 * @param redirectToPort The HTTPS port in that redirect. By default the server's.
 */
@ConfigurationProperties("jsse")
record JsseProperties(
        @DefaultValue("true") boolean enabled,
        @Nullable String check,
        @Nullable String checkContext,
        @Nullable Duration checkMinValidity,
        @DefaultValue("false") boolean checkStrict,
        @Nullable Integer redirectPort,
        @Nullable Integer redirectToPort) {}
