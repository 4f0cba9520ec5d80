package dev.jsse.internal.policy;

import dev.jsse.ClientAuthentication;
import dev.jsse.internal.HostName;
import java.time.Duration;
import java.util.List;
import javax.net.ssl.SNIHostName;
import javax.net.ssl.SNIServerName;
import javax.net.ssl.SSLParameters;
import org.jspecify.annotations.Nullable;

/**
 * The settings that each connection of one side starts with.
 *
 * @param namedGroups empty for the provider's
 * @param signatureSchemes empty for the provider's
 * @param sniOnlyForAddresses whether a destination that has a name of its own keeps it
 */
public record Policy(
        Role role,
        List<String> protocols,
        List<String> cipherSuites,
        List<String> namedGroups,
        List<String> signatureSchemes,
        @Nullable Duration sessionTimeout,
        ClientAuthentication clientAuthentication,
        boolean hostnameVerification,
        List<String> sniHostNames,
        boolean sniOnlyForAddresses) {

    /** Which end of a connection a policy is for. */
    public enum Role {
        CLIENT,
        SERVER,
        /** An engine of a context for both sides. */
        UNKNOWN
    }

    /**
     * The one way in which a policy reaches a socket, server socket or engine.
     *
     * @param knowsHost whether there will be a host to check; the JDK refuses every server if asked to check none
     */
    public SSLParameters parameters(boolean knowsHost) {
        return fill(new SSLParameters(), knowsHost);
    }

    /** As {@link #parameters}, into those that a provider prefers. */
    public SSLParameters fill(SSLParameters parameters, boolean knowsHost) {
        parameters.setCipherSuites(cipherSuites.toArray(new String[0]));
        parameters.setProtocols(protocols.toArray(new String[0]));
        parameters.setUseCipherSuitesOrder(true);

        if (clientAuthentication == ClientAuthentication.REQUIRE) {
            parameters.setNeedClientAuth(true);
        } else {
            parameters.setWantClientAuth(clientAuthentication == ClientAuthentication.WANT);
        }
        if (hostnameVerification && knowsHost) {
            parameters.setEndpointIdentificationAlgorithm("HTTPS");
        }
        return enforce(parameters, "");
    }

    /** Whether a server name, groups or schemes are configured. Libraries overwrite those. */
    public boolean hasEnforcedSettings() {
        return !sniHostNames.isEmpty() || !namedGroups.isEmpty() || !signatureSchemes.isEmpty();
    }

    /** Whether no key exchange but a hybrid one is allowed. */
    public boolean isPostQuantum() {
        return !namedGroups.isEmpty() && namedGroups.stream().allMatch(NamedGroups::isHybrid);
    }

    /**
     * Sets those settings, with the server name that suits the host, and returns the same parameters.
     *
     * @param host null if there will be none, and empty if it is not known yet
     */
    public SSLParameters enforce(SSLParameters parameters, @Nullable String host) {
        Java20Parameters.NAMED_GROUPS.set(parameters, namedGroups);
        Java20Parameters.SIGNATURE_SCHEMES.set(parameters, signatureSchemes);
        if (!sniHostNames.isEmpty() && !(sniOnlyForAddresses && hasOwnName(parameters, host))) {
            String name = sniHostNames.stream()
                    .filter(candidate -> host != null && new HostName(candidate).equals(new HostName(host)))
                    .findFirst()
                    .orElse(sniHostNames.get(0));
            parameters.setServerNames(List.of(new SNIHostName(name)));
        } else if (host != null && needsExplicitServerName(host) && parameters.getServerNames() == null) {
            parameters.setServerNames(List.of(new SNIHostName(new HostName(host).text())));
        }
        return parameters;
    }

    /** A library that gives an engine no host may still have given it the destination as its server name. */
    private static boolean hasOwnName(SSLParameters parameters, @Nullable String host) {
        if (host != null) {
            return !new HostName(host).isAddress();
        }
        List<SNIServerName> names = parameters.getServerNames();
        return names != null
                && names.stream()
                        .anyMatch(name ->
                                name instanceof SNIHostName own && !new HostName(own.getAsciiName()).isAddress());
    }

    /**
     * Whether the host gets its server name only from {@link #enforce}. The JDK sends none for a host with no dot, and
     * Conscrypt none for a host with a final dot.
     */
    public boolean needsExplicitServerName(@Nullable String host) {
        return role != Role.SERVER
                && host != null
                && (host.indexOf('.') < 0 || host.endsWith("."))
                && new HostName(host).isServerName();
    }

    /** The enabled suites that some enabled protocol can negotiate. */
    public List<String> usableSuites() {
        return cipherSuites.stream()
                .filter(suite -> protocols.stream().anyMatch(protocol -> CipherSuites.worksWith(suite, protocol)))
                .toList();
    }

    /** Whether some enabled protocol and suite let a server use a key of this JCA algorithm. */
    public boolean canUse(String keyAlgorithm) {
        return usableSuites().stream().anyMatch(suite -> CipherSuites.canUse(suite, keyAlgorithm));
    }
}
