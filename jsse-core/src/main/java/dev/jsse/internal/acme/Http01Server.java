package dev.jsse.internal.acme;

import dev.jsse.AcmeChallenge;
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
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Answers {@code http-01} on one port, for every context that names it, and serves nothing else. The port is open to
 * the world, so one thread serves all, and a slow client gives way to a new one. The JDK's HTTP server has no such
 * limits but for the whole JVM.
 */
final class Http01Server {

    private static final Map<Integer, Http01Server> BY_PORT = new HashMap<>();
    private static final Pattern REQUEST =
            Pattern.compile("GET /\\.well-known/acme-challenge/([\\w-]+) HTTP/1\\.[01]\r\n");
    private static final int MAX_BYTES = 8192;
    private static final int MAX_CLIENTS = 256;
    private static final Duration CLIENT_TIMEOUT = Duration.ofSeconds(10);

    private final List<PendingChallenges> sources = new CopyOnWriteArrayList<>();
    private final Selector selector;
    private final ServerSocketChannel listener;
    private final Thread thread;

    /** Each with the time at which it came, the oldest first. */
    private final Map<SocketChannel, Long> clients = new LinkedHashMap<>();

    private volatile boolean stopped;

    private Http01Server(int port) throws IOException {
        this.selector = Selector.open();
        this.listener = ServerSocketChannel.open();
        try {
            listener.setOption(StandardSocketOptions.SO_REUSEADDR, true);
            listener.bind(new InetSocketAddress(port), MAX_CLIENTS);
            listener.configureBlocking(false).register(selector, SelectionKey.OP_ACCEPT);
        } catch (IOException e) {
            close(listener);
            close(selector);
            throw e;
        }
        this.thread = new Thread(this::run, "jsse-acme-http");
        thread.setDaemon(true);
    }

    /** Serves these challenges until the result is run. */
    static Runnable serve(int port, PendingChallenges challenges) throws IOException {
        synchronized (BY_PORT) {
            Http01Server server = BY_PORT.get(port);
            if (server == null) {
                server = new Http01Server(port);
                BY_PORT.put(port, server);
                server.thread.start();
            }
            server.sources.add(challenges);
            Http01Server serving = server;
            return () -> serving.release(port, challenges);
        }
    }

    private void release(int port, PendingChallenges challenges) {
        synchronized (BY_PORT) {
            if (sources.remove(challenges) && sources.isEmpty()) {
                BY_PORT.remove(port);
                stopped = true;
                selector.wakeup();
                AcmeManager.join(thread);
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
            long now = System.nanoTime();
            for (SocketChannel client : List.copyOf(clients.keySet())) {
                if (clients.size() > MAX_CLIENTS
                        || now - clients.getOrDefault(client, now) > CLIENT_TIMEOUT.toNanos()) {
                    drop(client);
                }
            }
        }
        clients.keySet().forEach(Http01Server::close);
        close(listener);
        close(selector);
    }

    private void handle(SelectionKey key) {
        if (key.channel() instanceof SocketChannel client) {
            try {
                read(client, (ByteBuffer) key.attachment());
            } catch (IOException e) {
                drop(client);
            }
            return;
        }
        try {
            SocketChannel client = listener.accept();
            if (client != null) {
                clients.put(client, System.nanoTime());
                client.configureBlocking(false)
                        .register(selector, SelectionKey.OP_READ, ByteBuffer.allocate(MAX_BYTES));
            }
        } catch (IOException e) {
            pause(e);
        }
    }

    private void read(SocketChannel client, ByteBuffer buffer) throws IOException {
        boolean ended = client.read(buffer) < 0 || !buffer.hasRemaining();
        String head =
                StandardCharsets.ISO_8859_1.decode(buffer.duplicate().flip()).toString();
        if (head.contains("\r\n\r\n")) {
            // So short an answer fits any socket's empty buffer.
            client.write(ByteBuffer.wrap(answer(head).getBytes(StandardCharsets.ISO_8859_1)));
            drop(client);
        } else if (ended) {
            drop(client);
        }
    }

    private String answer(String head) {
        Matcher request = REQUEST.matcher(head);
        Optional<String> body = request.lookingAt()
                ? sources.stream()
                        .flatMap(source -> source.find(AcmeChallenge.HTTP_01, request.group(1)).stream())
                        .findFirst()
                : Optional.empty();
        return "HTTP/1.1 " + (body.isPresent() ? "200 OK" : "404 Not Found")
                + "\r\nContent-Type: text/plain\r\nConnection: close\r\nContent-Length: "
                + body.orElse("").length() + "\r\n\r\n" + body.orElse("");
    }

    private void drop(SocketChannel client) {
        clients.remove(client);
        close(client);
    }

    /** Out of descriptors, say. The selector would report the same client again at once. */
    private static void pause(Exception failure) {
        AcmeLog.LOG.log(Level.DEBUG, "The listener for http-01 failed, and goes on", failure);
        LockSupport.parkNanos(Duration.ofMillis(100).toNanos());
    }

    private static void close(Closeable closeable) {
        try {
            closeable.close();
        } catch (IOException e) {
            AcmeLog.LOG.log(Level.DEBUG, "A socket of http-01 did not close", e);
        }
    }
}
