package dev.jsse.spring.boot.internal.components.okhttp;

import dev.jsse.spring.boot.internal.components.jsse.ForwardingSockets;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.net.Socket;
import java.util.function.Supplier;
import javax.net.ssl.HostnameVerifier;
import javax.net.ssl.SSLSession;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;
import okhttp3.OkHttpClient;
import org.springframework.util.function.SingletonSupplier;

/**
 * A context's sockets, and a verifier that does not overrule the host check that they have made. It vouches for no
 * other socket, so a client that is derived with another factory keeps OkHttp's check.
 */
final class ContextSockets extends ForwardingSockets implements HostnameVerifier {

    private static final Supplier<HostnameVerifier> STOCK =
            SingletonSupplier.of(() -> new OkHttpClient().hostnameVerifier())::obtain;

    /** OkHttp makes a socket, shakes hands and verifies on one thread. */
    @SuppressWarnings("ThreadLocalUsage") // It must tell this factory's sockets from another's.
    private final ThreadLocal<WeakReference<SSLSocket>> latest = new ThreadLocal<>();

    ContextSockets(SSLSocketFactory sockets) {
        super(sockets);
    }

    @Override
    public Socket createSocket(Socket plain, String host, int port, boolean autoClose) throws IOException {
        SSLSocket socket = (SSLSocket) super.createSocket(plain, host, port, autoClose);
        latest.set(new WeakReference<>(socket));
        return socket;
    }

    @Override
    public boolean verify(String host, SSLSession session) {
        WeakReference<SSLSocket> noted = latest.get();
        latest.remove();
        SSLSocket socket = noted == null ? null : noted.get();
        return (socket != null && socket.getSession().equals(session))
                || STOCK.get().verify(host, session);
    }
}
