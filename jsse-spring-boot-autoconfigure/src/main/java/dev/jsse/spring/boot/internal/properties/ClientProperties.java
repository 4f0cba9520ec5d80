package dev.jsse.spring.boot.internal.properties;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.NestedConfigurationProperty;

/**
 * The client side of a context.
 *
 * @param sniHostNames SNI host names to send: the one equal to the peer's host, else the first. By default the peer's
 * host. In the global context they count only for destinations that are given by address.
 * @param hostnameVerification Whether the server's certificate must match its host. True by default, except where
 * SPIFFE is on and all allowed peers are SPIFFE IDs.
 * @param allowedPeers DNS and URI names, of which a server's certificate must contain one. A URI that ends in a slash
 * and a star stands for all below it.
 * @param cipherSuites Cipher suites to enable, in order of preference. A name that the provider lacks is an error.
 * @param cipherSuitesFilter Patterns that select the cipher suites.
 * @param secureSocketProtocols Protocols to enable. By default TLSv1.3 and TLSv1.2.
 * @param secureSocketProtocolsFilter Patterns that select the protocols.
 * @param sessionTimeout How long a session can be resumed. A bare number is seconds, and 0 is no limit. By default the
 * provider's.
 * @param namedGroups Key exchange groups, in order of preference. Needs Java 20. By default the provider's.
 * @param signatureSchemes Signature schemes, in order of preference. Needs Java 20. By default the provider's.
 */
public record ClientProperties(
        @Nullable List<String> sniHostNames,
        @Nullable Boolean hostnameVerification,
        @Nullable List<String> allowedPeers,
        @Nullable List<String> cipherSuites,
        @NestedConfigurationProperty @Nullable FilterProperties cipherSuitesFilter,
        @Nullable List<String> secureSocketProtocols,
        @NestedConfigurationProperty @Nullable FilterProperties secureSocketProtocolsFilter,
        @Nullable Duration sessionTimeout,
        @Nullable List<String> namedGroups,
        @Nullable List<String> signatureSchemes) {}
