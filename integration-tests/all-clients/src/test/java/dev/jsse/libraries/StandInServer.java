package dev.jsse.libraries;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.jsse.testing.TestFiles;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocket;

/** A server on loopback that requires a client certificate, and can change its TLS without changing its port. */
final class StandInServer implements AutoCloseable {

    /** One connection: the name in the client's certificate, and the first bytes that it sent. */
    record Visit(String client, String request) {
        static final Visit FAILED_HANDSHAKE = new Visit("nobody", "");
    }

    private record Stage(SSLContext context, String protocol, List<Visit> visits) {}

    private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private volatile Stage stage;

    StandInServer(SSLContext context) throws IOException {
        serve(context, "TLSv1.3");
        inBackground(this::accept);
    }

    String url() {
        return "https://localhost:" + listener.getLocalPort();
    }

    /** Returns the list to which the connections from now on are added. */
    List<Visit> serve(SSLContext context, String protocol) {
        stage = new Stage(context, protocol, new CopyOnWriteArrayList<>());
        return stage.visits();
    }

    private void accept() {
        try {
            while (true) {
                Socket plain = listener.accept();
                Stage now = stage;
                inBackground(() -> receive(plain, now));
            }
        } catch (IOException closed) {
            // The test is over.
        }
    }

    private void receive(Socket plain, Stage now) {
        try (plain;
                SSLSocket socket = (SSLSocket) now.context().getSocketFactory().createSocket(plain, null, true)) {
            socket.setSoTimeout(30_000);
            socket.setNeedClientAuth(true);
            socket.setEnabledProtocols(new String[] {now.protocol()});
            try {
                socket.startHandshake();
            } catch (IOException e) {
                now.visits().add(Visit.FAILED_HANDSHAKE);
                return;
            }
            byte[] buffer = new byte[16_384];
            String request =
                    new String(buffer, 0, Math.max(0, socket.getInputStream().read(buffer)), ISO_8859_1);
            now.visits().add(new Visit(TestFiles.commonName(socket.getSession().getPeerCertificates()[0]), request));
            if (request.contains(" HTTP/1.1\r\n")) {
                socket.getOutputStream().write(Answers.to(request, url()).getBytes(ISO_8859_1));
                // Closing with an unread body would reset the connection.
                socket.getInputStream().transferTo(OutputStream.nullOutputStream());
            }
        } catch (IOException hungUp) {
            // What the client did before that has been recorded.
        }
    }

    private static void inBackground(Runnable work) {
        Thread thread = new Thread(work, "stand-in-server");
        thread.setDaemon(true);
        thread.start();
    }

    @Override
    public void close() throws IOException {
        listener.close();
    }
}
