package dev.jsse.internal.acme;

import dev.jsse.TlsContext;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** A plain Java server on a context's sockets, which echoes one byte. */
final class SocketServer implements AutoCloseable {

    private final ServerSocket listener;
    private final ExecutorService threads = Executors.newCachedThreadPool();

    SocketServer(TlsContext context, int port) throws IOException {
        listener = context.server()
                .sslContext()
                .getServerSocketFactory()
                .createServerSocket(port, 0, InetAddress.getLoopbackAddress());
        threads.submit(() -> {
            while (true) {
                Socket socket = listener.accept();
                threads.submit(() -> {
                    try (socket) {
                        socket.getOutputStream().write(socket.getInputStream().read());
                    }
                    return null;
                });
            }
        });
    }

    int port() {
        return listener.getLocalPort();
    }

    @Override
    public void close() throws IOException {
        listener.close();
        threads.shutdownNow();
    }
}
