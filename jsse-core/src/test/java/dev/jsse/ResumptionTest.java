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
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.Test;

/** No session resumes past the end of a certificate by which its peer was admitted. */
class ResumptionTest {

    private static final Duration LIFE = Duration.ofSeconds(6);

    /** A connection that has been seen to resume. */
    private record Resuming(Callable<Handshake> connect, Handshake first) {}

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

        await().atMost(LIFE.multipliedBy(5)).until(() -> Instant.now().isAfter(lastEnd));
        for (Resuming session : ending) {
            refusal(Reason.VALIDITY, session.connect());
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
