package dev.jsse.testing;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.util.concurrent.atomic.AtomicInteger;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLPeerUnverifiedException;
import javax.net.ssl.SSLServerSocket;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;

/** An HTTPS server on loopback that answers each request with the name in the client's certificate, and hangs up. */
public final class ObservingServer implements AutoCloseable {

    public static final String ANONYMOUS = "anonymous";

    private final SSLContext context;
    private final AtomicInteger checks;
    private final SSLServerSocket listener;
    private volatile String[] protocols = {"TLSv1.3", "TLSv1.2"};

    private ObservingServer(SSLContext context, AtomicInteger checks) throws IOException {
        this.context = context;
        this.checks = checks;
        this.listener = (SSLServerSocket)
                context.getServerSocketFactory().createServerSocket(0, 50, InetAddress.getLoopbackAddress());
        listener.setWantClientAuth(true);
    }

    /** It asks for a certificate of these CAs, and lets a client without one in. */
    public static ObservingServer of(TestCertificate identity, TestCertificate... clientCas) {
        return Unchecked.get(() -> {
            AtomicInteger checks = new AtomicInteger();
            KeyManager keys = PlainJsse.presenting(identity.keys().getPrivate(), identity.chain());
            TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX", "SunJSSE");
            trust.init(TestFiles.trustStore("PKCS12", clientCas));
            TrustManager counting = (TrustManager) Proxy.newProxyInstance(
                    null, new Class<?>[] {X509TrustManager.class}, (proxy, method, arguments) -> {
                        checks.addAndGet(method.getName().equals("checkClientTrusted") ? 1 : 0);
                        try {
                            return method.invoke(trust.getTrustManagers()[0], arguments);
                        } catch (InvocationTargetException e) {
                            throw e.getCause();
                        }
                    });
            SSLContext context = SSLContext.getInstance("TLS", "SunJSSE");
            context.init(new KeyManager[] {keys}, new TrustManager[] {counting}, null);
            return new ObservingServer(context, checks).start();
        });
    }

    /** Another port, which resumes this one's sessions. */
    public ObservingServer twin() {
        return Unchecked.get(() -> new ObservingServer(context, checks).start());
    }

    public ObservingServer only(String protocol) {
        protocols = new String[] {protocol};
        return this;
    }

    public int port() {
        return listener.getLocalPort();
    }

    public URI uri(String host) {
        return URI.create("https://" + host + ":" + port() + "/");
    }

    /** How many client certificates it has checked. A resumed handshake has none. */
    public int clientChecks() {
        return checks.get();
    }

    /** Sends a request on a connected socket, closes it, and returns the answer's body. */
    public static String ask(Socket socket) throws IOException {
        try (socket) {
            socket.setSoTimeout(30_000);
            socket.getOutputStream().write("GET / HTTP/1.1\r\n\r\n".getBytes(US_ASCII));
            String answer = new String(socket.getInputStream().readAllBytes(), US_ASCII);
            return answer.substring(answer.lastIndexOf('\n') + 1);
        }
    }

    private ObservingServer start() {
        Thread thread = new Thread(this::accept, "observing-server");
        thread.setDaemon(true);
        thread.start();
        return this;
    }

    private void accept() {
        while (!listener.isClosed()) {
            try (SSLSocket socket = (SSLSocket) listener.accept()) {
                socket.setEnabledProtocols(protocols);
                socket.setSoTimeout(30_000);
                BufferedReader request = new BufferedReader(new InputStreamReader(socket.getInputStream(), US_ASCII));
                String line = request.readLine();
                while (line != null && !line.isEmpty()) {
                    line = request.readLine();
                }
                String name = clientOf(socket);
                socket.getOutputStream()
                        .write(("HTTP/1.1 200 OK\r\nConnection: close\r\nContent-Length: " + name.length() + "\r\n\r\n"
                                        + name)
                                .getBytes(US_ASCII));
            } catch (IOException refusedOrClosed) {
                // The client's side of the test says which.
            }
        }
    }

    private static String clientOf(SSLSocket socket) {
        try {
            return TestFiles.commonName(socket.getSession().getPeerCertificates()[0]);
        } catch (SSLPeerUnverifiedException e) {
            return ANONYMOUS;
        }
    }

    @Override
    public void close() throws IOException {
        listener.close();
    }
}
