package dev.jsse.internal.connection;

import dev.jsse.internal.Text;
import dev.jsse.internal.policy.Policy;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.util.List;
import java.util.function.Function;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import org.jspecify.annotations.Nullable;

/**
 * A socket that picks the configured server name once it knows its host, and keeps it, the named groups, the
 * signature schemes and required client authentication when a library sets its own. {@code HttpsURLConnection} does
 * that to the JDK's sockets, through a method that no other class has. Its policy follows its mode.
 */
abstract class PolicySocket extends ForwardingSocket {

    private final ConnectionPolicy policy;

    /** Empty until the socket connects. */
    private volatile String host;

    PolicySocket(SSLSocket socket, ConnectionPolicy policy, @Nullable String host) {
        super(socket);
        this.policy = policy;
        this.host = host == null ? "" : host;
        if (this.host.isEmpty() && socket.getRemoteSocketAddress() instanceof InetSocketAddress address) {
            connectedTo(address);
        } else {
            policy.enforce(this.host);
        }
    }

    /** The policy of its present mode. */
    public Policy policy() {
        return policy.current();
    }

    @Override
    public void setNeedClientAuth(boolean need) {
        super.setNeedClientAuth(need || policy.requiresClientCertificate());
    }

    @Override
    public void setWantClientAuth(boolean want) {
        if (!policy.requiresClientCertificate()) {
            super.setWantClientAuth(want);
        }
    }

    @Override
    public void setUseClientMode(boolean client) {
        policy.setMode(client, host, () -> super.setUseClientMode(client));
    }

    @Override
    public void setSSLParameters(SSLParameters parameters) {
        super.setSSLParameters(parameters);
        if (policy.requiresClientCertificate()) {
            super.setNeedClientAuth(true);
        }
        policy.enforce(host);
    }

    @Override
    public void connect(SocketAddress endpoint, int timeout) throws IOException {
        super.connect(endpoint, timeout);
        if (endpoint instanceof InetSocketAddress address) {
            connectedTo(address);
        }
    }

    private void connectedTo(InetSocketAddress address) {
        host = address.getHostString();
        policy.connectedTo(host);
    }

    @Override
    public void setEnabledProtocols(String[] protocols) {
        super.setEnabledProtocols(limit("https.protocols", protocols, Policy::protocols));
    }

    @Override
    public void setEnabledCipherSuites(String[] suites) {
        super.setEnabledCipherSuites(limit("https.cipherSuites", suites, Policy::usableSuites));
    }

    /**
     * {@code HttpsURLConnection} sets a system property's list on each socket. That list is cut down to what the policy
     * allows, or replaced if nothing is left. Any other list is the caller's own choice, and is returned as it is.
     */
    private String[] limit(String property, String[] requested, Function<Policy, List<String>> list) {
        String value = System.getProperty(property);
        if (value == null || requested == null || !getUseClientMode()) {
            return requested;
        }
        List<String> names = Text.items(String.join(",", requested));
        if (!names.equals(Text.items(value))) {
            return requested;
        }
        List<String> allowed = list.apply(policy.current());
        List<String> shared = allowed.stream().filter(names::contains).toList();
        return (shared.isEmpty() ? allowed : shared).toArray(new String[0]);
    }
}
