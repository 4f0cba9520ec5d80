package dev.jsse.testing;

import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/** An HTTP server on loopback that sends an endless header a byte at a time, so that no read times out. */
public final class DrippingServer implements AutoCloseable {

    private final ServerSocket server = Unchecked.get(() -> new ServerSocket(0, 0, InetAddress.getLoopbackAddress()));
    private final ScheduledExecutorService threads = Executors.newScheduledThreadPool(2);
    private final List<Socket> clients = new CopyOnWriteArrayList<>();

    @SuppressWarnings("FutureReturnValueIgnored") // Each task ends when its socket closes.
    public DrippingServer() {
        threads.submit(() -> {
            while (true) {
                Socket client = server.accept();
                OutputStream out = client.getOutputStream();
                out.write("HTTP/1.1 200 OK\r\nX-Slow: ".getBytes(StandardCharsets.US_ASCII));
                clients.add(client);
                threads.scheduleWithFixedDelay(
                        () -> Unchecked.get(() -> {
                            out.write('a');
                            return null;
                        }),
                        0,
                        10,
                        TimeUnit.MILLISECONDS);
            }
        });
    }

    public String url() {
        return "http://127.0.0.1:" + server.getLocalPort();
    }

    @Override
    public void close() throws IOException {
        server.close();
        threads.shutdownNow();
        for (Socket client : clients) {
            client.close();
        }
    }
}
