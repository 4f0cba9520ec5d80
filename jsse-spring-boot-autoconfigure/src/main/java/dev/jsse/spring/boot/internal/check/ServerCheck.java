package dev.jsse.spring.boot.internal.check;

import dev.jsse.HandshakeFailure;
import dev.jsse.TlsContext;
import dev.jsse.TlsListener;
import dev.jsse.internal.Certificates;
import dev.jsse.internal.Text;
import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ProtocolException;
import java.net.Proxy;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import java.security.cert.Certificate;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import javax.net.ssl.SSLSession;
import javax.net.ssl.SSLSocket;
import org.jspecify.annotations.Nullable;
import org.springframework.core.task.SimpleAsyncTaskExecutor;

/** Runs a handshake with one server as a context's client, and sends nothing else but a request to begin TLS. */
final class ServerCheck {

    /** In TLS 1.3 a server judges our certificate after our side of the handshake has ended. */
    private static final int WAIT_FOR_REJECTION_MILLIS = 1500;

    private static final String UPGRADE_HINT = "For a server that begins in plain text and then upgrades,"
            + " write postgresql://, mysql:// or smtp:// before the address.";
    private static final String NO_UPGRADE_HINT = "For a port that begins with TLS, write tls:// before the address.";

    private static final Verdict UNKNOWN_HOST =
            new Verdict("unknown-host", "The name leads to no address.", "Check its spelling, and this machine's DNS.");
    private static final Verdict UNREACHABLE = new Verdict(
            "unreachable", "No answer came from that address.", "Check routes and firewalls between here and there.");
    private static final Verdict CLOSED = new Verdict(
            "closed",
            "The server hung up right after the handshake, as one does that wants another client certificate.",
            "See the server's log, and which CAs it trusts.");

    private record Verdict(String reason, String explanation, String fix) {}

    private final TlsContext context;
    private final Destination server;
    private final Proxy proxy;
    private final Duration timeout;
    private volatile @Nullable HandshakeFailure failure;
    private volatile @Nullable SSLSession session;
    private volatile List<X509Certificate> chain = List.of();
    private volatile Verdict timeoutVerdict;

    ServerCheck(TlsContext context, Destination server, Duration timeout) {
        this.context = context;
        this.server = server;
        this.proxy = server.proxy();
        this.timeout = timeout;
        this.timeoutVerdict = isDirect() ? UNKNOWN_HOST : proxyFailed("It did not answer in time.");
    }

    /** Returns whether each side accepted the other. */
    boolean run(CheckOutput table) {
        context.addListener(new TlsListener() {
            @Override
            public void handshakeFailed(HandshakeFailure explained) {
                failure = explained;
            }
        });
        // On a thread of its own, so that one limit covers a slow resolver, and a server that drips its answer.
        SimpleAsyncTaskExecutor threads = new SimpleAsyncTaskExecutor("jsse-check-");
        threads.setDaemon(true);
        Verdict inTime = CompletableFuture.<@Nullable Verdict>supplyAsync(this::attempt, threads)
                .completeOnTimeout(null, timeout.toMillis(), TimeUnit.MILLISECONDS)
                .join();
        Verdict verdict = inTime != null ? inTime : timeoutVerdict;
        print(table, verdict);
        return verdict.fix().isEmpty();
    }

    private Verdict attempt() {
        try (Socket plain = connect()) {
            timeoutVerdict = new Verdict(
                    "no-answer",
                    "The port accepted the connection, and did not finish a TLS handshake in time.",
                    noTlsFix());
            Verdict refusal = upgrade(plain);
            return refusal != null ? refusal : handshake(plain);
        } catch (IOException e) {
            return notConnected(e);
        }
    }

    private Verdict notConnected(IOException failure) {
        if (!isDirect()) {
            return proxyFailed(
                    failure instanceof UnknownHostException ? "Its name leads to no address." : messageOf(failure));
        } else if (failure instanceof ConnectException) {
            return new Verdict(
                    "connection-refused",
                    "Nothing accepts connections on that port.",
                    "Check the port, and that the server is running.");
        }
        return failure instanceof UnknownHostException ? UNKNOWN_HOST : UNREACHABLE;
    }

    /** Returns null once the server waits for the handshake. */
    private @Nullable Verdict upgrade(Socket plain) {
        try {
            server.protocol().upgrade(plain);
            return null;
        } catch (UpgradeProtocol.TlsNotOffered e) {
            return new Verdict(
                    "tls-not-offered", "The server answers, and does not offer TLS.", "Turn TLS on in the server.");
        } catch (IOException e) {
            return new Verdict(
                    "upgrade-failed",
                    e instanceof ProtocolException ? String.valueOf(e.getMessage()) : "The server hung up before TLS.",
                    noTlsFix());
        }
    }

    private Socket connect() throws IOException {
        // A proxy looks the name up, since this machine may be unable to.
        return isDirect() ? connectDirectly() : connect(proxy, server.address(), timeout);
    }

    private static Socket connect(Proxy proxy, InetSocketAddress address, Duration timeout) throws IOException {
        Socket socket = new Socket(proxy);
        try {
            socket.connect(address, (int) timeout.toMillis());
            return socket;
        } catch (IOException e) {
            socket.close();
            throw e;
        }
    }

    /** Tries each of the host's addresses, as clients do. */
    private Socket connectDirectly() throws IOException {
        InetAddress[] addresses = InetAddress.getAllByName(server.host());
        if (timeoutVerdict.equals(UNKNOWN_HOST)) {
            timeoutVerdict = UNREACHABLE;
        }
        for (int i = 0; ; i++) {
            try {
                return connect(
                        Proxy.NO_PROXY,
                        new InetSocketAddress(addresses[i], server.port()),
                        timeout.dividedBy(addresses.length));
            } catch (IOException e) {
                if (i == addresses.length - 1) {
                    throw e;
                }
            }
        }
    }

    private Verdict handshake(Socket plain) throws IOException {
        SSLSocket socket = (SSLSocket) context.client()
                .sslContext()
                .getSocketFactory()
                .createSocket(plain, server.host(), server.port(), true);
        try {
            socket.startHandshake();
            SSLSession agreed = socket.getSession();
            session = agreed;
            chain = x509(agreed.getPeerCertificates());
            if (agreed.getProtocol().equals("TLSv1.3") && closesAfterHandshake(socket)) {
                return explained(CLOSED);
            }
            return new Verdict("accepted", "Each side accepted the other.", "");
        } catch (IOException e) {
            Verdict verdict = explained(session != null ? CLOSED : new Verdict("other", messageOf(e), noTlsFix()));
            timeoutVerdict = verdict;
            if (session == null && !verdict.reason().equals("not-tls")) {
                plain.close();
                try {
                    chain = PresentedChain.of(connect(), server, socket.getSSLParameters());
                } catch (IOException gone) {
                    // The verdict stands without the chain.
                }
            }
            return verdict;
        }
    }

    private static boolean closesAfterHandshake(SSLSocket socket) throws IOException {
        socket.setSoTimeout(WAIT_FOR_REJECTION_MILLIS);
        try {
            return socket.getInputStream().read() < 0;
        } catch (SocketTimeoutException stillOpen) {
            return false;
        }
    }

    private Verdict explained(Verdict otherwise) {
        HandshakeFailure known = failure;
        if (known == null) {
            return otherwise;
        }
        String reason = known.reason().toString();
        boolean maybeNoTls = session == null && (reason.equals("not-tls") || reason.equals("other"));
        return new Verdict(reason, known.explanation(), known.fix() + (maybeNoTls ? " " + schemeHint() : ""));
    }

    private String noTlsFix() {
        return "Check the port. " + schemeHint();
    }

    private String schemeHint() {
        return server.protocol() == UpgradeProtocol.HTTPS || server.protocol() == UpgradeProtocol.TLS
                ? UPGRADE_HINT
                : NO_UPGRADE_HINT;
    }

    private boolean isDirect() {
        return proxy.type() == Proxy.Type.DIRECT;
    }

    private String route() {
        return proxy.address() instanceof InetSocketAddress address
                ? "through the " + proxy.type() + " proxy " + Text.printable(address.getHostString()) + ", port "
                        + address.getPort()
                : "direct";
    }

    private static String messageOf(IOException failure) {
        return Text.printable(Objects.requireNonNullElse(failure.getMessage(), "The connection ended."));
    }

    private void print(CheckOutput table, Verdict verdict) {
        table.heading("Server " + server.host() + ", port " + server.port());
        table.row("route", route());
        SSLSession agreed = session;
        if (agreed != null) {
            table.row("protocol", agreed.getProtocol());
            table.row("suite", agreed.getCipherSuite());
            List<X509Certificate> ours = x509(agreed.getLocalCertificates());
            table.row("presented", ours.isEmpty() ? "no certificate" : Certificates.subject(ours.get(0)));
        }
        List<X509Certificate> shown = chain;
        table.certificates("chain", shown);
        if (!shown.isEmpty()) {
            table.row("names", Text.some(Certificates.allNames(shown.get(0))));
        }
        table.row("verdict", verdict.reason() + ": " + verdict.explanation());
        if (!verdict.fix().isEmpty()) {
            table.row("fix", verdict.fix());
        }
    }

    private static List<X509Certificate> x509(Certificate @Nullable [] chain) {
        return chain == null
                ? List.of()
                : Stream.of(chain).map(X509Certificate.class::cast).toList();
    }

    private static Verdict proxyFailed(String why) {
        return new Verdict(
                "proxy-failed",
                "The proxy made no connection to the server. " + why,
                "Check the proxy's address, and that it allows this destination. To go around it, add the host to"
                        + " http.nonProxyHosts or socksNonProxyHosts. For a server that is not HTTPS, write tls://"
                        + " before the address.");
    }
}
