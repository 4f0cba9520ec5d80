package dev.jsse.internal.connection;

import dev.jsse.internal.policy.Java20Parameters;
import dev.jsse.internal.policy.Policy;
import java.util.List;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import org.jspecify.annotations.Nullable;

/**
 * The client side that a destination gets. A library that does not know of it sets lists of its own on each connection,
 * which may narrow the policy but never widen it.
 */
public record ClientRoute(SSLContext context, List<String> protocols, List<String> suites) {

    /** Chooses by destination. */
    public interface Chooser {
        /** Null if the connection is passed on. */
        @Nullable
        ClientRoute choose(String host, int port);
    }

    public ClientRoute(SSLContext context, Policy policy) {
        this(context, policy.protocols(), policy.usableSuites());
    }

    /** If none is shared, the policy's that are newer. A library is never given an older one than it asked for. */
    String[] limitProtocols(String[] requested) {
        String[] shared = shared(protocols, requested);
        if (shared.length > 0 || requested.length == 0) {
            return shared;
        }
        // The names of the versions sort by age.
        return protocols.stream()
                .filter(ours -> Stream.of(requested).allMatch(theirs -> ours.compareTo(theirs) > 0))
                .toArray(String[]::new);
    }

    /** If none is shared, the policy's: a library's built-in list is often short. */
    String[] limitSuites(String[] requested) {
        String[] shared = shared(suites, requested);
        return shared.length > 0 ? shared : suites.toArray(new String[0]);
    }

    /** A copy, because the caller's parameters may be shared with other connections. */
    SSLParameters limit(SSLParameters requested) {
        SSLParameters limited = copy(requested);
        String[] requestedProtocols = requested.getProtocols();
        String[] requestedSuites = requested.getCipherSuites();
        limited.setProtocols(requestedProtocols == null ? null : limitProtocols(requestedProtocols));
        limited.setCipherSuites(requestedSuites == null ? null : limitSuites(requestedSuites));
        return limited;
    }

    static SSLParameters copy(SSLParameters from) {
        SSLParameters to = new SSLParameters(from.getCipherSuites(), from.getProtocols());
        if (from.getNeedClientAuth()) {
            to.setNeedClientAuth(true);
        } else {
            to.setWantClientAuth(from.getWantClientAuth());
        }
        to.setAlgorithmConstraints(from.getAlgorithmConstraints());
        to.setEndpointIdentificationAlgorithm(from.getEndpointIdentificationAlgorithm());
        to.setServerNames(from.getServerNames());
        to.setSNIMatchers(from.getSNIMatchers());
        to.setUseCipherSuitesOrder(from.getUseCipherSuitesOrder());
        to.setEnableRetransmissions(from.getEnableRetransmissions());
        to.setMaximumPacketSize(from.getMaximumPacketSize());
        to.setApplicationProtocols(from.getApplicationProtocols());
        if (Java20Parameters.exist()) {
            Java20Parameters.NAMED_GROUPS.set(to, Java20Parameters.NAMED_GROUPS.get(from));
            Java20Parameters.SIGNATURE_SCHEMES.set(to, Java20Parameters.SIGNATURE_SCHEMES.get(from));
        }
        return to;
    }

    private static String[] shared(List<String> allowed, String[] requested) {
        return allowed.stream().filter(List.of(requested)::contains).toArray(String[]::new);
    }
}
