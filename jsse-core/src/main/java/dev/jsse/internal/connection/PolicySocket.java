package dev.jsse.internal.connection;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import org.jspecify.annotations.Nullable;

/**
 * A socket that picks the configured server name once it knows its host, and keeps it, the named groups and the
 * signature schemes when a library sets its own. Its policy follows its mode.
 * {@code HttpsURLConnection} does that to the JDK's sockets, through a method that no other class has.
 */
final class PolicySocket extends ForwardingSocket {

    private final ConnectionPolicy policy;
    private volatile @Nullable String host;

    PolicySocket(SSLSocket socket, ConnectionPolicy policy, @Nullable String host) {
        super(socket);
        this.policy = policy;
        this.host = host;
        policy.insist(host);
    }

    @Override
    public void setUseClientMode(boolean client) {
        policy.setMode(client, host, () -> super.setUseClientMode(client));
    }

    @Override
    public void setSSLParameters(SSLParameters parameters) {
        super.setSSLParameters(parameters);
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
