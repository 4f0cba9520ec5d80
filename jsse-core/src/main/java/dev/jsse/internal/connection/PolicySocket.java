package dev.jsse.internal.connection;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import org.jspecify.annotations.Nullable;

/**
 * A socket that picks the configured server name once it knows its host, and keeps it, the named groups, the
 * signature schemes and required client authentication when a library sets its own. {@code HttpsURLConnection} does
 * that to the JDK's sockets, through a method that no other class has. Its policy follows its mode.
 */
final class PolicySocket extends ForwardingSocket {

    private final ConnectionPolicy policy;

    /** Empty until the socket connects. */
    private volatile String host;

    PolicySocket(SSLSocket socket, ConnectionPolicy policy, @Nullable String host) {
        super(socket);
        this.policy = policy;
        this.host = host != null && !host.isEmpty()
                ? host
                : socket.getRemoteSocketAddress() instanceof InetSocketAddress address ? address.getHostString() : "";
        policy.insist(this.host);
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
        policy.insist(host);
    }

    @Override
    public void connect(SocketAddress endpoint, int timeout) throws IOException {
        super.connect(endpoint, timeout);
        if (endpoint instanceof InetSocketAddress address) {
            host = address.getHostString();
            policy.insist(host);
        }
    }
}
