package dev.jsse.spring.boot.internal.components.ldap;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketException;
import javax.net.SocketFactory;
import javax.net.ssl.SSLSocketFactory;

/** Makes {@link StartTlsSocket}s, in the two ways in which JNDI asks for one. */
final class StartTlsSockets extends SocketFactory {

    private final SSLSocketFactory layers;

    StartTlsSockets(SSLSocketFactory layers) {
        this.layers = layers;
    }

    @Override
    public Socket createSocket() {
        return new StartTlsSocket(layers);
    }

    @Override
    public Socket createSocket(String host, int port) throws IOException {
        Socket socket = createSocket();
        socket.connect(new InetSocketAddress(host, port), 0);
        return socket;
    }

    @Override
    public Socket createSocket(String host, int port, InetAddress localAddress, int localPort) throws IOException {
        throw unused();
    }

    @Override
    public Socket createSocket(InetAddress address, int port) throws IOException {
        throw unused();
    }

    @Override
    public Socket createSocket(InetAddress address, int port, InetAddress localAddress, int localPort)
            throws IOException {
        throw unused();
    }

    private static SocketException unused() {
        return new SocketException("This factory connects only to a host's name and a port");
    }
}
