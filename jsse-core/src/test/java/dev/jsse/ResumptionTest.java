package dev.jsse;

import static dev.jsse.Fixtures.CA;
import static dev.jsse.Fixtures.TLS_1_2;
import static dev.jsse.Fixtures.TLS_1_3;
import static dev.jsse.Fixtures.engine;
import static dev.jsse.Fixtures.refusal;
import static dev.jsse.TestPki.showing;
import static dev.jsse.TestPki.trusting;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.jsse.PeerRefusedException.Reason;
import dev.jsse.testing.Handshake;
import dev.jsse.testing.TestCertificate;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.function.Supplier;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** No session resumes past the end of a certificate by which its peer was admitted. */
class ResumptionTest {

    private static final Duration LIFE = Duration.ofSeconds(6);

    /** A connection that has been seen to resume. */
    private record Resuming(Callable<Handshake> connect, Handshake first) {}

    private final List<ServerSocket> listeners = new ArrayList<>();
    private Instant lastEnd = Instant.now();

    /** One test, so that all cases share one wait. */
    @Test
    void onBothSidesAndBothProtocols() throws Exception {
        TestCertificate lasting = CA.localhost("lasting");
        List<Resuming> going = new ArrayList<>(sessions(() -> showing(lasting), trusting(CA)));
        going.addAll(sessions(
                () -> showing(
                        lasting,
                        List.of(
                                lasting.certificate(),
                                brief("sent along").build().certificate())),
                trusting(CA)));

        List<Resuming> ending =
                new ArrayList<>(sessions(() -> showing(brief("leaf").build()), trusting(CA)));
        ending.addAll(sessions(() -> showing(brief("Sent CA").build().localhost("below")), trusting(CA)));
        TestPki timed = trusting(CA);
        timed.parameters().setSessionTimeout("3600");
        ending.addAll(sessions(() -> showing(brief("leaf").build()), timed));
        TestCertificate link = brief("Link").build();
        ending.addAll(sessions(() -> showing(TestPki.alone(link.localhost("below"))), trusting(CA, link)));

        List<Callable<Boolean>> sockets = socketSessions();

        await().atMost(LIFE.multipliedBy(5)).until(() -> Instant.now().isAfter(lastEnd));
        for (Resuming session : ending) {
            refusal(Reason.VALIDITY, session.connect());
        }
        for (Callable<Boolean> meet : sockets) {
            assertThat(meet.call()).isFalse();
        }
        for (Resuming session : going) {
            assertThat(session.connect().call().resumed(session.first())).isTrue();
        }
    }

    private TestCertificate.Builder brief(String name) {
        TestCertificate.Builder builder =
                name.equals("leaf") ? CA.issue(name) : CA.issue(name).ca();
        builder.valid(Duration.ofHours(-1), LIFE);
        lastEnd = Instant.now().plus(LIFE);
        return builder;
    }

    /** Each has a listener of its own, since a client finds its session by the port. */
    private List<Callable<Boolean>> socketSessions() throws Exception {
        List<Callable<Boolean>> sessions = new ArrayList<>();
        for (String protocol : List.of(TLS_1_2, TLS_1_3)) {
            for (boolean asClient : List.of(true, false)) {
                SSLContext ours = trusting(CA).parameters().createSSLContext();
                SSLContext peer = showing(brief("leaf").build());
                ServerSocket listener = (asClient ? peer : ours)
                        .getServerSocketFactory()
                        .createServerSocket(0, 1, InetAddress.getLoopbackAddress());
                listeners.add(listener);
                SSLSocketFactory clients = (asClient ? ours : peer).getSocketFactory();

                assertThat(sessionStart(clients, protocol, listener))
                        .isPresent()
                        .isEqualTo(sessionStart(clients, protocol, listener));
                sessions.add(() -> sessionStart(clients, protocol, listener).isPresent());
            }
        }
        return sessions;
    }

    /** When the session of one more connection began, or nothing if either side refuses. */
    private static Optional<Long> sessionStart(SSLSocketFactory clients, String protocol, ServerSocket listener)
            throws Exception {
        try (SSLSocket client = (SSLSocket) clients.createSocket("localhost", listener.getLocalPort());
                Socket served = listener.accept()) {
            client.setEnabledProtocols(new String[] {protocol});
            client.setSoTimeout(20_000);
            FutureTask<Void> greeting = new FutureTask<>(() -> {
                served.getOutputStream().write(1);
                return null;
            });
            new Thread(greeting).start();
            return client.getInputStream().read() == 1
                    ? Optional.of(client.getSession().getCreationTime())
                    : Optional.empty();
        } catch (SSLException | SocketException refused) {
            return Optional.empty();
        }
    }

    @AfterEach
    void closeListeners() throws IOException {
        for (ServerSocket listener : listeners) {
            listener.close();
        }
    }

    private static List<Resuming> sessions(Supplier<SSLContext> peers, TestPki pki) throws Exception {
        List<Resuming> sessions = new ArrayList<>();
        for (String protocol : List.of(TLS_1_2, TLS_1_3)) {
            for (boolean asClient : List.of(true, false)) {
                SSLContext client = asClient ? pki.parameters().createClientSSLContext() : peers.get();
                SSLContext server = asClient ? peers.get() : pki.parameters().createServerSSLContext();
                Callable<Handshake> connect =
                        () -> Handshake.between(engine(client, "localhost", protocol), server.createSSLEngine());
                Handshake first = connect.call();
                assertThat(connect.call().resumed(first)).isTrue();
                sessions.add(new Resuming(connect, first));
            }
        }
        return sessions;
    }
}
