package dev.jsse.internal.connection;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.function.Supplier;
import javax.net.ssl.SSLSocketFactory;
import org.jspecify.annotations.Nullable;

/** Makes each socket from the newest generation, with its side's policy. */
final class PolicySocketFactory extends SSLSocketFactory {

    private final ConnectionFactory clients;
    private final Supplier<ConnectionFactory> servers;

    PolicySocketFactory(ConnectionFactory clients, Supplier<ConnectionFactory> servers) {
        this.clients = clients;
        this.servers = servers;
    }

    @Override
    public String[] getDefaultCipherSuites() {
        return clients.policy().cipherSuites().toArray(new String[0]);
    }

    @Override
    public String[] getSupportedCipherSuites() {
        return clients.provider().getSocketFactory().getSupportedCipherSuites();
    }

    @Override
    public Socket createSocket() throws IOException {
        return clients.socket(provided -> provided.createSocket(), null);
    }

    @Override
    public Socket createSocket(String host, int port) throws IOException {
        return clients.socket(provided -> provided.createSocket(host, port), host);
    }

    @Override
    public Socket createSocket(String host, int port, InetAddress localAddress, int localPort) throws IOException {
        return clients.socket(provided -> provided.createSocket(host, port, localAddress, localPort), host);
    }

    @Override
    public Socket createSocket(InetAddress address, int port) throws IOException {
        return clients.socket(provided -> provided.createSocket(address, port), nameOf(address));
    }

    @Override
    public Socket createSocket(InetAddress address, int port, InetAddress localAddress, int localPort)
            throws IOException {
        return clients.socket(
                provided -> provided.createSocket(address, port, localAddress, localPort), nameOf(address));
    }

    @Override
    public Socket createSocket(Socket socket, @Nullable String host, int port, boolean autoClose) throws IOException {
        return clients.layer(clients.cacheForLayering(), socket, host, port, autoClose);
    }

    /** The one overload that makes a socket in server mode. */
    @Override
    public Socket createSocket(Socket socket, @Nullable InputStream consumed, boolean autoClose) throws IOException {
        return servers.get().serve(socket, consumed, autoClose);
    }

    /** The name that the address was looked up by, with no reverse look-up. */
    static String nameOf(InetAddress address) {
        return new InetSocketAddress(address, 0).getHostString();
    }
}
