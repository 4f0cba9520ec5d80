package dev.jsse.rpc;

import dev.jsse.kit.Row;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestCertificate;
import java.io.IOException;
import java.util.function.Consumer;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSession;
import javax.net.ssl.SSLSocket;

/** A client on the JDK alone that visits a server of ours, and resumes its sessions where the server lets it. */
final class Peer {

    private final SSLContext context;
    private final Consumer<SSLSocket> limits;

    Peer(TestCertificate identity, TestCertificate... trusted) {
        this(PlainJsse.context(identity, trusted), socket -> {});
    }

    Peer(SSLContext context, Consumer<SSLSocket> limits) {
        this.context = context;
        this.limits = limits;
    }

    /** Returns once the server has answered the greeting, since TLS 1.3 refuses a client after its handshake. */
    SSLSession visit(int port, byte[] greeting, String... alpn) throws IOException {
        try (SSLSocket socket = (SSLSocket) context.getSocketFactory().createSocket("localhost", port)) {
            socket.setSoTimeout((int) Row.PATIENCE.toMillis());
            var parameters = socket.getSSLParameters();
            parameters.setApplicationProtocols(alpn);
            parameters.setCipherSuites(socket.getSupportedCipherSuites());
            socket.setSSLParameters(parameters);
            limits.accept(socket);
            socket.startHandshake();
            socket.getOutputStream().write(greeting);
            if (socket.getInputStream().read() < 0) {
                throw new java.io.EOFException("The server left without a word");
            }
            return socket.getSession();
        }
    }
}
