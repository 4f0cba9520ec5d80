package dev.jsse.internal.connection;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import javax.net.ssl.HandshakeCompletedListener;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;
import org.jspecify.annotations.Nullable;

/**
 * A plain socket with the TLS on top that its destination and its mode call for. The destination may be known only when
 * it connects, and a STARTTLS server changes the mode after that.
 */
@SuppressWarnings("UnsynchronizedOverridesSynchronized") // The wrapped socket does its own locking.
final class RoutedSocket extends ForwardingSocket {

    /** The host that the application asked for, which through a proxy is not the plain socket's. */
    private record Destination(String host, int port) {}

    private final Socket plain;
    private final boolean autoClose;
    private final SSLSocketFactory original;
    private final ClientRoute.Chooser routes;
    private final LibrarySettings settings = new LibrarySettings();

    /** Every socket that was on top. Java 17 closes one that is collected, and with it the plain socket. */
    private final List<SSLSocket> layers = new ArrayList<>();

    private volatile @Nullable SSLSocket top;
    private volatile @Nullable Destination destination;
    private volatile boolean client = true;

    RoutedSocket(Socket plain, boolean autoClose, SSLSocketFactory original, ClientRoute.Chooser routes) {
        super(plain);
        this.plain = plain;
        this.autoClose = autoClose;
        this.original = original;
        this.routes = routes;
    }

    /** Puts TLS on top, once the plain socket is connected. */
    RoutedSocket connectedTo(String host, int port) throws IOException {
        Destination asked = new Destination(host, port);
        try {
            layer(asked);
        } catch (IOException | RuntimeException e) {
            // It must not be left connected with the JVM's TLS in place of a context that failed.
            if (autoClose) {
                close();
            }
            throw e;
        }
        destination = asked;
        return this;
    }

    private void layer(Destination asked) throws IOException {
        ClientRoute route = client ? routes.choose(asked.host(), asked.port()) : null;
        SSLSocketFactory factory = route == null ? original : route.context().getSocketFactory();
        SSLSocket next = (SSLSocket) factory.createSocket(plain, asked.host(), asked.port(), autoClose);
        next.setUseClientMode(client);
        layers.add(next);
        top = next;
        settings.replay(route);
    }

    /** Until it connects, an unconnected socket of the JVM's takes the settings and answers for them. */
    @Override
    SSLSocket tls() {
        SSLSocket now = top;
        if (now == null) {
            try {
                now = (SSLSocket) original.createSocket();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            top = now;
        }
        return now;
    }

    @Override
    public void connect(SocketAddress endpoint, int timeout) throws IOException {
        super.connect(endpoint, timeout);
        InetSocketAddress address = (InetSocketAddress) endpoint;
        SSLSocket unconnected = top;
        connectedTo(address.getHostString(), address.getPort());
        if (unconnected != null) {
            unconnected.close();
        }
    }

    @Override
    public void setUseClientMode(boolean mode) {
        // First, because it throws once the handshake has begun.
        super.setUseClientMode(mode);
        Destination asked = destination;
        boolean changes = mode != client;
        client = mode;
        if (changes && asked != null) {
            try {
                layer(asked);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    @Override
    public void setSSLParameters(SSLParameters parameters) {
        settings.parameters(parameters, super::setSSLParameters);
    }

    @Override
    public void setEnabledProtocols(String[] protocols) {
        settings.protocols(protocols, super::setEnabledProtocols);
    }

    @Override
    public void setEnabledCipherSuites(String[] suites) {
        settings.suites(suites, super::setEnabledCipherSuites);
    }

    @Override
    public void setNeedClientAuth(boolean need) {
        settings.set(() -> super.setNeedClientAuth(need));
    }

    @Override
    public void setWantClientAuth(boolean want) {
        settings.set(() -> super.setWantClientAuth(want));
    }

    @Override
    public void setEnableSessionCreation(boolean enabled) {
        settings.set(() -> super.setEnableSessionCreation(enabled));
    }

    @Override
    public void setHandshakeApplicationProtocolSelector(@Nullable BiFunction<SSLSocket, List<String>, String> chosen) {
        settings.set(() -> super.setHandshakeApplicationProtocolSelector(chosen));
    }

    @Override
    public void addHandshakeCompletedListener(HandshakeCompletedListener listener) {
        settings.set(() -> super.addHandshakeCompletedListener(listener));
    }

    @Override
    public void removeHandshakeCompletedListener(HandshakeCompletedListener listener) {
        settings.set(() -> super.removeHandshakeCompletedListener(listener));
    }

    @Override
    public InputStream getInputStream() throws IOException {
        return tls().getInputStream();
    }

    @Override
    public OutputStream getOutputStream() throws IOException {
        return tls().getOutputStream();
    }

    @Override
    public void shutdownInput() throws IOException {
        tls().shutdownInput();
    }

    @Override
    public void shutdownOutput() throws IOException {
        tls().shutdownOutput();
    }

    @Override
    public boolean isInputShutdown() {
        return outermost().isInputShutdown();
    }

    @Override
    public boolean isOutputShutdown() {
        return outermost().isOutputShutdown();
    }

    @Override
    public boolean isClosed() {
        return outermost().isClosed();
    }

    @Override
    public void close() throws IOException {
        try {
            SSLSocket now = top;
            if (now != null) {
                now.close();
            }
        } finally {
            if (autoClose) {
                plain.close();
            }
        }
    }

    private Socket outermost() {
        return destination == null ? plain : tls();
    }
}
