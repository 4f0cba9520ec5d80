package dev.jsse;

import static dev.jsse.Fixtures.CA;
import static dev.jsse.Fixtures.FOREIGN_CA;
import static dev.jsse.Fixtures.TLS_1_2;
import static dev.jsse.Fixtures.TLS_1_3;
import static dev.jsse.Fixtures.engine;
import static dev.jsse.Fixtures.refusal;
import static dev.jsse.TestPki.showing;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.jsse.PeerRefusedException.Reason;
import dev.jsse.testing.Handshake;
import dev.jsse.testing.OcspResponder;
import dev.jsse.testing.Records;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import java.lang.ref.WeakReference;
import java.net.Socket;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLSocket;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** An open connection ends when the trust in its peer is withdrawn, and for no other reason. */
class OpenConnectionsTest extends OpenConnectionsFixture {

    @ParameterizedTest
    @ValueSource(strings = {"SunJSSE", "Conscrypt", "BCJSSE"})
    void aRemovedCaEndsItsPeersConnectionsAndNoOthers(String provider) throws Exception {
        parameters.setProvider(provider);
        open();
        List<Open> staying = connections(ALICE);
        List<Open> reading = connections(PARTNER);
        List<Open> writing = connections(PARTNER);
        Handshake anonymous =
                Handshake.between(Fixtures.plainClient(), tls.server().sslContext());

        TestFiles.writeKeys(keys, CA.localhost("rotated"));
        reload();
        Stream.of(staying, reading, writing).forEach(OpenConnectionsTest::assertOpen);

        removeForeignCa();
        assertOpen(staying);
        assertThat(Records.passBothWays(anonymous)).isTrue();
        assertEnded(reading);
        assertThat(writing).noneMatch(open -> Records.pass(open.ours(), open.peer()));
        assertThat(refusals)
                .hasSize(reading.size() + writing.size())
                .allMatch(refusal -> refusal.getReason() == Reason.UNTRUSTED)
                .allMatch(refusal -> refusal.getMessage().contains("CN=partner"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"SunJSSE", "Conscrypt", "BCJSSE"})
    void aCrlEndsTheConnectionsOfThePeersAndCasThatItNames(String provider) throws Exception {
        parameters.setProvider(provider);
        useCrls(CA.crl() + FOREIGN_CA.crl() + ISSUING.crl());
        open();
        List<Open> staying = connections(ALICE);
        List<Open> revoked = new ArrayList<>(connections(BOB));
        revoked.addAll(connections(PARTNER));

        TestFiles.write(crl, CA.crl(BOB) + FOREIGN_CA.crl(ISSUING) + ISSUING.crl());
        reload();
        assertOpen(staying);
        assertEnded(revoked);
        assertThat(refusals).hasSameSizeAs(revoked).allMatch(refusal -> refusal.getReason() == Reason.REVOKED);
    }

    @Test
    void neitherAnUnknownStatusNorARenewedCaEndsOne() throws Exception {
        useCrls(CA.crl() + FOREIGN_CA.crl() + ISSUING.crl());
        open();
        List<Open> open = connections(PARTNER);
        TestFiles.write(crl, CA.crl());
        TestFiles.writeTrust(
                trust,
                CA,
                TestCertificate.selfSigned("Foreign CA")
                        .ca()
                        .keys(FOREIGN_CA.keys())
                        .build());
        reload();
        refusal(Reason.REVOCATION_UNKNOWN, () -> connections(PARTNER));
        assertOpen(open);
    }

    @Test
    void aForgedCrossCertificateKeepsNoneOpen() throws Exception {
        open();
        TestCertificate forged =
                ALICE.issue("Foreign CA").ca().keys(FOREIGN_CA.keys()).build();
        TestCertificate mallory = FOREIGN_CA.localhost("mallory");
        SSLContext peer = showing(mallory, List.of(mallory.certificate(), forged.certificate(), ALICE.certificate()));
        List<Open> open = List.of(accept(tls.server().sslContext(), peer, TLS_1_3));
        assertOpen(open);
        removeForeignCa();
        assertEnded(open);
    }

    @Test
    void aHandshakeThatBeganBeforeTheChangeGainsNothing() throws Exception {
        open();
        SSLContext peer = showing(PARTNER);
        Open first = accept(tls.server().sslContext(), peer, TLS_1_3);
        SSLEngine full = tls.server().sslContext().createSSLEngine();
        SSLEngine resuming = tls.server().sslContext().createSSLEngine();
        removeForeignCa();

        refusal(Reason.UNTRUSTED, () -> Handshake.between(engine(showing(PARTNER), "localhost"), full));
        assertThatThrownBy(() -> Handshake.between(engine(peer, "localhost", TLS_1_3), resuming))
                .isInstanceOf(SSLException.class)
                .hasMessageContaining("The connection was ended");
        assertEnded(List.of(first));
    }

    @Test
    void aRenegotiationCannotBringInAPeerOfARemovedCa() throws Exception {
        parameters.getServerParameters().setClientAuthentication(ClientAuthentication.NONE);
        open();
        Open trusted = accept(tls.server().sslContext(), showing(ALICE), TLS_1_2);
        Open removed = accept(tls.server().sslContext(), showing(PARTNER), TLS_1_2);
        removeForeignCa();
        assertOpen(List.of(trusted, removed));
        assertThat(askForCertificate(trusted).clientName()).isEqualTo("alice");
        refusal(Reason.UNTRUSTED, () -> askForCertificate(removed));
    }

    @ParameterizedTest
    @ValueSource(strings = {"SunJSSE", "Conscrypt", "BCJSSE"})
    void socketsEndTooEvenInARead(String provider) throws Exception {
        parameters.setProvider(provider);
        open();
        for (boolean serving : List.of(true, false)) {
            TestFiles.writeTrust(trust, CA, FOREIGN_CA);
            tls.reload();
            SSLSocket[] staying = sockets(tls.sslContext(), ALICE, serving);
            SSLSocket[] reading = sockets(tls.sslContext(), PARTNER, serving);
            SSLSocket[] writing = sockets(tls.sslContext(), PARTNER, serving);
            FutureTask<Integer> read = new FutureTask<>(reading[0].getInputStream()::read);
            new Thread(read).start();
            removeForeignCa();

            staying[1].getOutputStream().write(7);
            assertThat(staying[0].getInputStream().read()).isEqualTo(7);
            reading[1].getOutputStream().write(7);
            assertThatThrownBy(() -> read.get(20, TimeUnit.SECONDS)).hasCauseInstanceOf(SSLException.class);
            assertThatThrownBy(() -> writing[0].getOutputStream().write(new byte[3]))
                    .isInstanceOf(SSLException.class)
                    .hasCauseInstanceOf(PeerRefusedException.class);
            assertThat(List.of(reading[0], writing[0])).allMatch(Socket::isClosed);
        }
    }

    /** One test, so that all cases share one wait. */
    @Test
    @Tag("slow")
    void expiryEndsNoneButARemovedCaStillDoesAfterIt() throws Exception {
        open();
        Duration life = Duration.ofSeconds(5);
        List<Open> staying = new ArrayList<>();
        List<Open> ending = new ArrayList<>();
        for (TestCertificate ca : List.of(CA, FOREIGN_CA)) {
            TestCertificate brief = ca.issue("brief")
                    .ca()
                    .names("localhost")
                    .valid(Duration.ofHours(-1), life)
                    .build();
            for (TestCertificate peer : List.of(brief, brief.localhost("below"))) {
                (ca.equals(CA) ? staying : ending).add(accept(tls.server().sslContext(), showing(peer), TLS_1_3));
            }
        }
        Instant end = Instant.now().plus(life);
        await().atMost(Duration.ofSeconds(30)).until(() -> Instant.now().isAfter(end));
        TestFiles.writeKeys(keys, CA.localhost("rotated"));
        reload();
        assertOpen(staying);
        assertOpen(ending);
        removeForeignCa();
        assertOpen(staying);
        assertEnded(ending);
    }

    @Test
    @Tag("slow")
    void whenItsOcspAnswerRunsOutARevokedPeerNeitherResumesNorStaysConnected() throws Exception {
        OcspResponder responder = useOcsp(Duration.ofSeconds(3));
        OcspResponder failing = useOcsp(Duration.ofSeconds(3));
        open();
        TestCertificate bob =
                CA.issue("bob").names("localhost").ocsp(responder.url()).build();
        List<Open> staying = new ArrayList<>(connections(
                CA.issue("good").names("localhost").ocsp(responder.url()).build()));
        staying.addAll(connections(
                CA.issue("unknown").names("localhost").ocsp(failing.url()).build()));
        SSLContext bobs = showing(bob);
        List<Open> ending = new ArrayList<>(connections(bob));
        SSLContext ownContext = librarysOwn(tls.client());
        ending.add(call(ownContext, bobs, TLS_1_3));
        ending.add(accept(tls.server().sslContext(), bobs, TLS_1_3));
        SSLSocket waiting = sockets(tls.sslContext(), bob, false)[0];
        FutureTask<Integer> read = new FutureTask<>(waiting.getInputStream()::read);
        new Thread(read).start();
        int asked = failing.requests.get();
        failing.failing = true;
        responder.revoked.add(bob.certificate().getSerialNumber());

        // No record moves meanwhile, so it is not the connections' own threads that ask.
        await().atMost(Duration.ofSeconds(30))
                .until(() -> refusals.size() == ending.size() + 1 && failing.requests.get() > asked);
        assertThat(refusals).allMatch(refusal -> refusal.getReason() == Reason.REVOKED);
        assertThatThrownBy(() -> read.get(20, TimeUnit.SECONDS)).hasMessageContaining("was revoked");
        await().untilAsserted(() -> assertEnded(ending));
        assertOpen(staying);
        refusal(Reason.REVOKED, () -> accept(tls.server().sslContext(), bobs, TLS_1_3));
        await().untilAsserted(() -> refusal(Reason.REVOKED, () -> call(ownContext, bobs, TLS_1_3)));
    }

    @Test
    void aSessionResumesWhileItsOcspAnswerLastsAndNotOnOneWithNoNextUpdate() throws Exception {
        OcspResponder responder = useOcsp(Duration.ofHours(1));
        open();
        SSLContext lasting = showing(CA.issue("lasting").ocsp(responder.url()).build());
        Open first = accept(tls.server().sslContext(), lasting, TLS_1_3);
        assertThat(accept(tls.server().sslContext(), lasting, TLS_1_3)
                        .handshake()
                        .resumed(first.handshake()))
                .isTrue();

        responder.life = null;
        TestCertificate bob = CA.issue("bob").ocsp(responder.url()).build();
        SSLContext bobs = showing(bob);
        accept(tls.server().sslContext(), bobs, TLS_1_3);
        responder.revoked.add(bob.certificate().getSerialNumber());
        refusal(Reason.REVOKED, () -> accept(tls.server().sslContext(), bobs, TLS_1_3));
    }

    @Test
    void nothingHoldsAConnectionThatWasAbandoned() throws Exception {
        OcspResponder responder = useOcsp(Duration.ofHours(1));
        open();
        SSLContext peer = showing(
                CA.issue("peer").names("localhost").ocsp(responder.url()).build());
        SSLContext own = librarysOwn(tls.client());
        List<WeakReference<SSLEngine>> abandoned = List.of(
                new WeakReference<>(
                        accept(tls.server().sslContext(), peer, TLS_1_3).ours()),
                new WeakReference<>(call(own, peer, TLS_1_3).ours()));
        await().atMost(Duration.ofSeconds(30)).until(() -> {
            System.gc();
            return abandoned.stream().allMatch(engine -> engine.refersTo(null));
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {TLS_1_3, TLS_1_2})
    void inALibrarysOwnContextSessionsAndConnectionsEndToo(String protocol) throws Exception {
        open();
        SSLContext client = librarysOwn(tls.client());
        SSLContext server = librarysOwn(tls.server());
        SSLContext partner = showing(PARTNER);
        List<Open> staying = List.of(
                call(librarysOwn(tls.client()), showing(ALICE), protocol), accept(server, showing(ALICE), protocol));
        List<Open> ending = List.of(call(client, partner, protocol), accept(server, showing(PARTNER), protocol));
        SSLSocket[] sockets = sockets(librarysOwn(tls.client()), PARTNER, false);
        SSLContext caller = showing(PARTNER);
        Handshake accepted = accept(server, caller, protocol).handshake();
        for (int i = 0; i < 3; i++) {
            assertThat(call(client, partner, protocol)
                            .handshake()
                            .resumed(ending.get(0).handshake()))
                    .isTrue();
            Handshake again = accept(server, caller, protocol).handshake();
            // On TLS 1.2 the JDK's client resumes only by a ticket, which such a server does not issue.
            if (protocol.equals(TLS_1_3)) {
                assertThat(again.resumed(accepted)).isTrue();
            }
        }
        assertOpen(ending);

        removeForeignCa();
        assertOpen(staying);
        assertEnded(ending);
        assertThat(sockets[0].isClosed()).isTrue();
        refusal(Reason.UNTRUSTED, () -> call(client, partner, protocol));
        refusal(Reason.UNTRUSTED, () -> accept(server, caller, protocol));
    }
}
