package dev.jsse.benchmarks;

import dev.jsse.benchmarks.Contender.Role;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;

/** A client of loopback that makes a new connection and a full handshake for each request. */
final class Visitor {

    private static final int TIMEOUT_MILLIS = 10_000;
    private static final byte[] REQUEST =
            "GET / HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n".getBytes(StandardCharsets.US_ASCII);

    private static final byte[] KEEP_ALIVE =
            "GET / HTTP/1.1\r\nHost: localhost\r\n\r\n".getBytes(StandardCharsets.US_ASCII);

    private final SSLSocketFactory sockets;

    /** Our own client, which installs the Corretto provider in this JVM and so leaves the servers more of the CPU. */
    Visitor(Path folder) {
        sockets = StarterContexts.of(Role.CLIENT, folder.resolve(Pki.CLIENT), folder.resolve(Pki.TRUST))
                .getSocketFactory();
    }

    void visit(Contender contender, int port) throws IOException {
        visit(contender, port, 1);
    }

    /** Makes several requests on the one connection. */
    void visit(Contender contender, int port, int requests) throws IOException {
        long begun = System.currentTimeMillis();
        try (Socket plain = new Socket()) {
            plain.setTcpNoDelay(true);
            plain.setSoTimeout(TIMEOUT_MILLIS);
            plain.connect(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), TIMEOUT_MILLIS);
            if (contender == Contender.NONE) {
                get(plain, requests);
                return;
            }
            try (SSLSocket socket = (SSLSocket) sockets.createSocket(plain, "localhost", port, true)) {
                get(socket, requests);
                if (socket.getSession().getCreationTime() < begun) {
                    throw new IOException("The session was resumed");
                }
                socket.getSession().invalidate();
            }
        }
    }

    private static void get(Socket socket, int requests) throws IOException {
        byte[] buffer = new byte[1024];
        for (int i = 1; i < requests; i++) {
            socket.getOutputStream().write(KEEP_ALIVE);
            StringBuilder answer = new StringBuilder();
            while (answer.indexOf(Application.GREETING) < 0) {
                int count = socket.getInputStream().read(buffer);
                if (count < 0) {
                    throw new IOException("The server answered: " + answer);
                }
                answer.append(new String(buffer, 0, count, StandardCharsets.US_ASCII));
            }
        }
        socket.getOutputStream().write(REQUEST);
        String response = new String(socket.getInputStream().readAllBytes(), StandardCharsets.US_ASCII);
        if (!response.startsWith("HTTP/1.1 200") || !response.contains(Application.GREETING)) {
            throw new IOException("The server answered: " + response);
        }
    }
}
