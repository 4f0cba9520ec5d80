package dev.jsse.internal.connection;

import dev.jsse.internal.JvmTls;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.Socket;
import javax.net.ssl.SSLSocketFactory;
import org.jspecify.annotations.Nullable;

/** Gives each client's socket the route of its destination. Where there is none, the socket is the JVM's own. */
public final class RoutedSocketFactory extends SSLSocketFactory implements JvmTls.Interposed {

    private final SSLSocketFactory original;
    private final ClientRoute.Chooser routes;

    public RoutedSocketFactory(SSLSocketFactory original, ClientRoute.Chooser routes) {
        this.original = original;
        this.routes = routes;
    }

    @Override
    public SSLSocketFactory original() {
        return original;
    }

    @Override
    public String[] getDefaultCipherSuites() {
        return original.getDefaultCipherSuites();
    }

    @Override
    public String[] getSupportedCipherSuites() {
        return original.getSupportedCipherSuites();
    }

    @Override
    public Socket createSocket() {
        return new RoutedSocket(new Socket(), true, original, routes);
    }

    @Override
    public Socket createSocket(String host, int port) throws IOException {
        return isRouted(host, port)
                ? over(new Socket(host, port), host, port, true)
                : original.createSocket(host, port);
    }

    @Override
    public Socket createSocket(String host, int port, InetAddress localAddress, int localPort) throws IOException {
        return isRouted(host, port)
                ? over(new Socket(host, port, localAddress, localPort), host, port, true)
                : original.createSocket(host, port, localAddress, localPort);
    }

    @Override
    public Socket createSocket(InetAddress address, int port) throws IOException {
        String host = PolicySocketFactory.nameOf(address);
        return isRouted(host, port)
                ? over(new Socket(address, port), host, port, true)
                : original.createSocket(address, port);
    }

    @Override
    public Socket createSocket(InetAddress address, int port, InetAddress localAddress, int localPort)
            throws IOException {
        String host = PolicySocketFactory.nameOf(address);
        return isRouted(host, port)
                ? over(new Socket(address, port, localAddress, localPort), host, port, true)
                : original.createSocket(address, port, localAddress, localPort);
    }

    /** The socket's own address says nothing of the destination, since it may be a proxy's. */
    @Override
    public Socket createSocket(Socket plain, @Nullable String host, int port, boolean autoClose) throws IOException {
        return host != null && isRouted(host, port)
                ? over(plain, host, port, autoClose)
                : original.createSocket(plain, host, port, autoClose);
    }

    /** The one overload that makes a socket in server mode. */
    @Override
    public Socket createSocket(Socket plain, @Nullable InputStream consumed, boolean autoClose) throws IOException {
        return original.createSocket(plain, consumed, autoClose);
    }

    private boolean isRouted(@Nullable String host, int port) {
        return host != null && routes.choose(host, port) != null;
    }

    private Socket over(Socket plain, String host, int port, boolean autoClose) throws IOException {
        return new RoutedSocket(plain, autoClose, original, routes).connectedTo(host, port);
    }
}
