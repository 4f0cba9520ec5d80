package dev.jsse.kit;

import dev.jsse.testing.Unchecked;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** A TCP server on a free loopback port that gives each connection a thread. */
public class Loopback implements AutoCloseable {

    public static final InetAddress ADDRESS = InetAddress.getLoopbackAddress();

    private static final ExecutorService THREADS = Executors.newCachedThreadPool(work -> {
        Thread thread = new Thread(work, "loopback");
        thread.setDaemon(true);
        return thread;
    });

    private final ServerSocket listener = Unchecked.get(() -> new ServerSocket(0, 50, ADDRESS));
    private final List<Socket> accepted = new CopyOnWriteArrayList<>();

    public interface Talk {
        void with(Socket peer) throws IOException;
    }

    public Loopback serve(Talk talk) {
        THREADS.submit(() -> {
            while (true) {
                Socket peer = listener.accept();
                peer.setTcpNoDelay(true);
                accepted.add(peer);
                THREADS.submit(() -> {
                    try (peer) {
                        talk.with(peer);
                        return null;
                    }
                });
            }
        });
        return this;
    }

    public int port() {
        return listener.getLocalPort();
    }

    public int connections() {
        return accepted.size();
    }

    @Override
    public void close() throws IOException {
        listener.close();
        for (Socket peer : accepted) {
            peer.close();
        }
    }

    public static Socket connect(int port) throws IOException {
        Socket socket = new Socket(ADDRESS, port);
        socket.setTcpNoDelay(true);
        return socket;
    }

    /** Copies both ways until the server ends. */
    public static void join(Socket client, Socket server) throws IOException {
        THREADS.submit(() -> {
            try {
                return client.getInputStream().transferTo(server.getOutputStream());
            } finally {
                server.shutdownOutput();
            }
        });
        server.getInputStream().transferTo(client.getOutputStream());
    }

    /** Reads no further than the line's end, where TLS may begin. */
    public static String readLine(Socket socket) throws IOException {
        StringBuilder line = new StringBuilder();
        InputStream in = socket.getInputStream();
        for (int c = in.read(); c != '\n'; c = in.read()) {
            if (c < 0) {
                throw new EOFException();
            }
            line.append((char) c);
        }
        return line.toString().strip();
    }

    public static void writeLine(Socket socket, String line) throws IOException {
        socket.getOutputStream().write((line + "\r\n").getBytes(StandardCharsets.US_ASCII));
    }
}
