package dev.jsse.internal.connection;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import javax.net.ssl.SSLServerSocketFactory;
import org.jspecify.annotations.Nullable;

/** Makes server sockets that follow rotation. */
final class PolicyServerSocketFactory extends SSLServerSocketFactory {

    private static final int DEFAULT_BACKLOG = 0;

    private final ConnectionFactory servers;

    PolicyServerSocketFactory(ConnectionFactory servers) {
        this.servers = servers;
    }

    @Override
    public String[] getDefaultCipherSuites() {
        return servers.policy().cipherSuites().toArray(new String[0]);
    }

    @Override
    public String[] getSupportedCipherSuites() {
        return servers.provider().getSupportedSSLParameters().getCipherSuites();
    }

    @Override
    public ServerSocket createServerSocket() throws IOException {
        return new RotatingServerSocket(servers);
    }

    @Override
    public ServerSocket createServerSocket(int port) throws IOException {
        return createServerSocket(port, DEFAULT_BACKLOG, null);
    }

    @Override
    public ServerSocket createServerSocket(int port, int backlog) throws IOException {
        return createServerSocket(port, backlog, null);
    }

    @Override
    public ServerSocket createServerSocket(int port, int backlog, @Nullable InetAddress address) throws IOException {
        InetSocketAddress local = new InetSocketAddress(address, port);
        ServerSocket socket = createServerSocket();
        try {
            socket.bind(local, backlog);
        } catch (IOException e) {
            socket.close();
            throw e;
        }
        return socket;
    }
}
