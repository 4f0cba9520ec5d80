package dev.jsse.spring.boot.internal.properties;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How the TXT records of dns-01 challenges are published.
 *
 * @param server Host and port of the primary name server, which takes updates by RFC 2136. Needs dnsjava:dnsjava.
 * @param tsigKey Name of the TSIG key that signs the updates.
 * @param tsigSecret Secret of the TSIG key, in Base64.
 * @param tsigAlgorithm Algorithm of the TSIG key. By default hmac-sha256.
 * @param provider Name of an AcmeDnsProvider bean, in place of the server. Needs dnsjava:dnsjava.
 * @param resolvers Host and port of each server that must return the TXT record before validation. By default the
 *     zone's own name servers.
 */
public record AcmeDnsProperties(
        @Nullable String server,
        @Nullable String tsigKey,
        @Nullable String tsigSecret,
        @Nullable String tsigAlgorithm,
        @Nullable String provider,
        @Nullable List<String> resolvers) {

    /** Shows no secret. */
    @Override
    public String toString() {
        return "AcmeDnsProperties";
    }
}
