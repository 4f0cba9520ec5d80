package dev.jsse.spring.boot.internal.properties;

import dev.jsse.ClientAuthentication;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.NestedConfigurationProperty;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The server side of a context.
 *
 * @param clientAuthentication Whether a client certificate is requested or required (mTLS).
 * @param allowedPeers DNS and URI names, of which a client's certificate must contain one. A URI that ends in a slash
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
public record ServerProperties(
        @DefaultValue("none") @Nullable ClientAuthentication clientAuthentication,
        @Nullable List<String> allowedPeers,
        @Nullable List<String> cipherSuites,
        @NestedConfigurationProperty @Nullable FilterProperties cipherSuitesFilter,
        @Nullable List<String> secureSocketProtocols,
        @NestedConfigurationProperty @Nullable FilterProperties secureSocketProtocolsFilter,
        @Nullable Duration sessionTimeout,
        @Nullable List<String> namedGroups,
        @Nullable List<String> signatureSchemes) {}
