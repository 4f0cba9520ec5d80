package dev.jsse.spring.boot.internal.properties;

import org.jspecify.annotations.Nullable;

/**
 * The SPIFFE Workload API.
 *
 * @param enabled Whether to take the identity and the trust from the SPIFFE Workload API. Off by default.
 * @param socket Unix socket of the agent, as a path or a unix: URI. By default SPIFFE_ENDPOINT_SOCKET.
 */
public record SpiffeProperties(
        @Nullable Boolean enabled, @Nullable String socket) {}
