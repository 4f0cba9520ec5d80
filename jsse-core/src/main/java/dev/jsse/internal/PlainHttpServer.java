package dev.jsse.internal;

import java.io.Closeable;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Serves ACME's {@code http-01} and the redirect to HTTPS, which may share a port. The port is open to the world, so
 * one thread serves all, and a slow client gives way to a new one. The JDK's HTTP server has no such limits but for the
 * whole JVM.
 */
public final class PlainHttpServer {

    /** Answers some of a port's requests. It runs on the port's only thread. */
    @FunctionalInterface
    public interface Handler {

        /** Takes a request's line and headers as ISO 8859-1, and gives a {@link #response}, or nothing to pass. */
        Optional<String> answer(String head);
    }

    /** A handler's use of a port. The port closes with its last one. */
    public record Registration(int port, Runnable release) {}

    private static final class Exchange {
        private final long start = System.nanoTime();
        private final ByteBuffer request = ByteBuffer.allocate(MAX_BYTES);
        private @Nullable ByteBuffer response;
    }

    private static final Map<Integer, PlainHttpServer> BY_PORT = new HashMap<>();
    private static final int MAX_BYTES = 32 * 1024;
    private static final int MAX_CLIENTS = 256;
    private static final Duration CLIENT_TIMEOUT = Duration.ofSeconds(10);

    private final List<Handler> handlers = new CopyOnWriteArrayList<>();
    private final List<Handler> fallbacks = new CopyOnWriteArrayList<>();
    private final Selector selector;
    private final ServerSocketChannel listener;
    private final int port;
    private final Thread thread;

    /** The oldest first. */
    private final Map<SocketChannel, Exchange> clients = new LinkedHashMap<>();

    private volatile boolean stopped;

    private PlainHttpServer(InetSocketAddress address) throws IOException {
        this.selector = Selector.open();
        this.listener = ServerSocketChannel.open();
        try {
            listener.setOption(StandardSocketOptions.SO_REUSEADDR, true);
            listener.bind(address, MAX_CLIENTS);
            listener.configureBlocking(false).register(selector, SelectionKey.OP_ACCEPT);
        } catch (IOException e) {
            close(listener);
            close(selector);
            throw e;
        }
        this.port = listener.socket().getLocalPort();
        this.thread = new Thread(this::run, "jsse-http");
        thread.setDaemon(true);
    }

    /**
     * Opens the port, or joins it on the address that it already has.
     *
     * @param fallback whether the handler gets only the requests that the others pass
     */
    public static Registration serve(InetSocketAddress address, Handler handler, boolean fallback) throws IOException {
        synchronized (BY_PORT) {
            PlainHttpServer open = BY_PORT.get(address.getPort());
            PlainHttpServer server = open != null ? open : new PlainHttpServer(address);
            List<Handler> list = fallback ? server.fallbacks : server.handlers;
            list.add(handler);
            if (open == null) {
                BY_PORT.put(server.port, server);
                server.thread.start();
            }
            return new Registration(server.port, () -> server.release(list, handler));
        }
    }

    /** A whole response. The headers end with CRLF each, and all text is ASCII. */
    public static String response(String status, String headers, String body) {
        return "HTTP/1.1 " + status + "\r\n" + headers
                + "Content-Type: text/plain\r\nConnection: close\r\nContent-Length: " + body.length() + "\r\n\r\n"
                + body;
    }

    private void release(List<Handler> list, Handler handler) {
        synchronized (BY_PORT) {
            if (list.remove(handler) && handlers.isEmpty() && fallbacks.isEmpty()) {
                BY_PORT.remove(port);
                stopped = true;
                selector.wakeup();
                DaemonThreads.join(thread);
            }
        }
    }

    private void run() {
        while (!stopped) {
            try {
                selector.select(this::handle, clients.isEmpty() ? 0 : 1000);
            } catch (IOException | RuntimeException e) {
                pause(e);
            }
            while (!clients.isEmpty()) {
                Map.Entry<SocketChannel, Exchange> oldest =
                        clients.entrySet().iterator().next();
                if (clients.size() <= MAX_CLIENTS
                        && System.nanoTime() - oldest.getValue().start < CLIENT_TIMEOUT.toNanos()) {
                    break;
                }
                drop(oldest.getKey());
            }
        }
        clients.keySet().forEach(PlainHttpServer::close);
        close(listener);
        close(selector);
    }

    private void handle(SelectionKey key) {
        if (key.channel() instanceof SocketChannel client) {
            try {
                advance(client, key, (Exchange) key.attachment());
            } catch (IOException | RuntimeException e) {
                Warnings.LOG.log(Level.DEBUG, "A request in plain HTTP failed", e);
                drop(client);
            }
            return;
        }
        try {
            SocketChannel client = listener.accept();
            if (client != null) {
                Exchange exchange = new Exchange();
                clients.put(client, exchange);
                client.configureBlocking(false).register(selector, SelectionKey.OP_READ, exchange);
            }
        } catch (IOException e) {
            pause(e);
        }
    }

    private void advance(SocketChannel client, SelectionKey key, Exchange exchange) throws IOException {
        ByteBuffer request = exchange.request;
        ByteBuffer response = exchange.response;
        if (response != null && response.hasRemaining()) {
            client.write(response);
            if (!response.hasRemaining()) {
                // Closing with a body unread would reset the connection, and the client might lose the answer.
                client.shutdownOutput();
                key.interestOps(SelectionKey.OP_READ);
            }
            return;
        }
        int seen = request.position();
        if (client.read(response == null ? request : request.clear()) < 0) {
            drop(client);
        } else if (response == null) {
            int from = Math.max(0, seen - 3);
            int end = text(request, from, request.position()).indexOf("\r\n\r\n");
            if (end >= 0 || !request.hasRemaining()) {
                exchange.response = StandardCharsets.ISO_8859_1.encode(
                        end < 0
                                ? response("431 Request Header Fields Too Large", "", "")
                                : answer(text(request, 0, from + end + 2)));
                key.interestOps(SelectionKey.OP_WRITE);
            }
        }
    }

    private static String text(ByteBuffer buffer, int from, int to) {
        return StandardCharsets.ISO_8859_1.decode(buffer.slice(from, to - from)).toString();
    }

    private String answer(String head) {
        return Stream.concat(handlers.stream(), fallbacks.stream())
                .flatMap(handler -> handler.answer(head).stream())
                .findFirst()
                .orElseGet(() -> response("404 Not Found", "", ""));
    }

    private void drop(SocketChannel client) {
        clients.remove(client);
        close(client);
    }

    /** Out of descriptors, say. The selector would report the same client again at once. */
    private static void pause(Exception failure) {
        Warnings.LOG.log(Level.DEBUG, "The listener for plain HTTP failed, and goes on", failure);
        LockSupport.parkNanos(Duration.ofMillis(100).toNanos());
    }

    private static void close(Closeable closeable) {
        try {
            closeable.close();
        } catch (IOException e) {
            Warnings.LOG.log(Level.DEBUG, "A socket for plain HTTP did not close", e);
        }
    }
}
