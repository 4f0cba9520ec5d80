package dev.jsse.internal.connection;

import dev.jsse.internal.policy.Policy;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import org.jspecify.annotations.Nullable;

/**
 * A socket that picks the configured server name once it knows its host, and keeps it, the named groups and the
 * signature schemes when a library sets its own.
 * {@code HttpsURLConnection} does that to the JDK's sockets, through a method that no other class has.
 */
final class PolicySocket extends ForwardingSocket {

    private final Policy policy;
    private volatile @Nullable String host;

    PolicySocket(SSLSocket socket, Policy policy, @Nullable String host) {
        super(socket);
        this.policy = policy;
        this.host = host;
        insist();
    }

    private void insist() {
        if (policy.insists() || policy.mustName(host)) {
            tls().setSSLParameters(policy.insist(tls().getSSLParameters(), host));
        }
    }

    @Override
    public void setSSLParameters(SSLParameters parameters) {
        super.setSSLParameters(parameters);
        insist();
    }

    @Override
    public void connect(SocketAddress endpoint, int timeout) throws IOException {
        super.connect(endpoint, timeout);
        if (endpoint instanceof InetSocketAddress address) {
            host = address.getHostString();
            insist();
        }
    }
}
