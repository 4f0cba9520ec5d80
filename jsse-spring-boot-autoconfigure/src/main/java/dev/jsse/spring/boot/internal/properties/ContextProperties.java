package dev.jsse.spring.boot.internal.properties;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.NestedConfigurationProperty;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.boot.context.properties.bind.Name;

/**
 * One TLS context.
 *
 * @param parent The context from which every property that this one does not set is taken: global, or a name under
 * ssl.contexts. The global context extends none.
 * @param provider JCA provider of the SSLContext. Conscrypt and BCJSSE need only their jar. By default the JVM's
 * preferred provider.
 * @param secureSocketProtocol Algorithm name of the SSLContext. It does not choose the enabled protocols.
 * @param certAlias Alias of the one key to present, as client and as server.
 * @param preset Replaces the default protocols, suites and groups: intermediate, modern or post-quantum.
 * @param hosts Destinations for which all-clients chooses this context: names, *.suffix, addresses, CIDR blocks or *,
 * each with an optional port.
 * @param keyManagers The identity: private keys and their certificate chains.
 * @param trustManagers The trust managers, which validate the peer.
 * @param secureRandom The source of randomness.
 * @param clientParameters Settings for the client side alone.
 * @param serverParameters Settings for the server side alone.
 * @param reload How changed files are reloaded.
 * @param acme A certificate that is ordered and renewed by ACME.
 * @param spiffe The identity and the trust of the SPIFFE Workload API.
 * @param sourceTimeout How long start-up waits for the first certificates from a source. By default 30 seconds.
 * @param devCertificates Certificates for development.
 * @param cipherSuites Cipher suites to enable, in order of preference. A name that the provider lacks is an error.
 * @param cipherSuitesFilter Patterns that select the cipher suites.
 * @param secureSocketProtocols Protocols to enable. By default TLSv1.3 and TLSv1.2.
 * @param secureSocketProtocolsFilter Patterns that select the protocols.
 * @param sessionTimeout How long a session can be resumed. A bare number is seconds, and 0 is no limit. By default the
 * provider's.
 * @param namedGroups Key exchange groups, in order of preference. Needs Java 20, Conscrypt or BCJSSE.
 * By default the provider's.
 * @param signatureSchemes Signature schemes, in order of preference. Needs Java 20 or BCJSSE.
 * By default the provider's.
 */
public record ContextProperties(
        @Name("extends") @Nullable String parent,
        @Nullable String provider,
        @DefaultValue("TLS") @Nullable String secureSocketProtocol,
        @Nullable String certAlias,
        @Nullable String preset,
        @Nullable List<String> hosts,
        @NestedConfigurationProperty @Nullable KeyManagersProperties keyManagers,
        @NestedConfigurationProperty @Nullable TrustManagersProperties trustManagers,
        @NestedConfigurationProperty @Nullable SecureRandomProperties secureRandom,
        @NestedConfigurationProperty @Nullable ClientProperties clientParameters,
        @NestedConfigurationProperty @Nullable ServerProperties serverParameters,
        @NestedConfigurationProperty @Nullable ReloadProperties reload,
        @NestedConfigurationProperty @Nullable AcmeProperties acme,
        @NestedConfigurationProperty @Nullable SpiffeProperties spiffe,
        @Nullable Duration sourceTimeout,
        @NestedConfigurationProperty @Nullable DevCertificatesProperties devCertificates,
        @Nullable List<String> cipherSuites,
        @NestedConfigurationProperty @Nullable FilterProperties cipherSuitesFilter,
        @Nullable List<String> secureSocketProtocols,
        @NestedConfigurationProperty @Nullable FilterProperties secureSocketProtocolsFilter,
        @Nullable Duration sessionTimeout,
        @Nullable List<String> namedGroups,
        @Nullable List<String> signatureSchemes) {}
