package dev.jsse;

import static dev.jsse.Fixtures.CA;
import static dev.jsse.Fixtures.TLS_1_2;
import static dev.jsse.Fixtures.TLS_1_3;
import static dev.jsse.Fixtures.engine;
import static dev.jsse.Fixtures.refusal;
import static dev.jsse.TestCrl.crl;
import static dev.jsse.TestPki.showing;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import dev.jsse.PeerRefusedException.Reason;
import dev.jsse.internal.context.DefaultTlsContext;
import dev.jsse.internal.reload.MaterialReloader;
import dev.jsse.testing.CapturedLog;
import dev.jsse.testing.Handshake;
import dev.jsse.testing.OcspResponder;
import dev.jsse.testing.Records;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import java.time.Duration;
import java.util.List;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** No reload, cache or session gives a peer back the trust that it has lost. */
class TrustStaysWithdrawnTest extends OpenConnectionsFixture {

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aRenegotiationResumesASessionOnlyWhileItsPeerIsTrusted(boolean revoked) throws Exception {
        useCrls(CA.crl());
        open();
        SSLContext bob = showing(BOB);
        SSLEngine asksForNothing = tls.server().sslContext().createSSLEngine();
        asksForNothing.setWantClientAuth(false);
        Handshake anonymous = Handshake.between(engine(bob, "localhost", TLS_1_2), asksForNothing);
        anonymous.client().getSession().invalidate();
        Open known = accept(tls.server().sslContext(), bob, TLS_1_2);
        assertThat(known.handshake().clientName()).isEqualTo("bob");

        TestFiles.write(crl, CA.crl(revoked ? BOB : ALICE));
        reload();
        assertThat(Records.passBothWays(anonymous)).isTrue();
        anonymous.client().beginHandshake();
        // On Java 25 this becomes a full handshake, for which the server withholds its key.
        assumeFalse(String.valueOf(catchThrowable(anonymous::finish)).contains("no cipher suites in common"));
        assertThat(Records.pass(anonymous.client(), anonymous.server())).isEqualTo(!revoked);
        if (revoked) {
            assertThat(refusals).singleElement().returns(Reason.REVOKED, PeerRefusedException::getReason);
        } else {
            assertThat(anonymous.clientName()).isEqualTo("bob");
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aCrlThatIsNotAdoptedForItsDatesStillRevokes(boolean stale) throws Exception {
        useCrls(CA.crl());
        open();
        Open bob = serve(BOB);
        TestCrl next = crl(CA, 2).revoking(BOB);
        String unfit = (stale ? next.stale() : next.tomorrow()).pem();
        for (String content : List.of(unfit, unfit, "", unfit)) {
            TestFiles.write(crl, content);
            assertThatThrownBy(tls::reload).isInstanceOf(TlsConfigurationException.class);
            refusal(Reason.REVOKED, () -> serve(BOB));
            assertOpen(List.of(serve(ALICE)));
        }
        assertEnded(List.of(bob));
    }

    @Test
    void theBackOffOfAFailingReloadDelaysNoRevocation() throws Exception {
        useCrls(CA.crl());
        open();
        MaterialReloader reloader = ((DefaultTlsContext) tls).reloader();
        TestFiles.write(keys, "half written");
        for (int i = 0; i < 33; i++) {
            reloader.poll();
        }
        assertOpen(List.of(serve(BOB)));
        TestFiles.write(crl, CA.crl(BOB));
        reloader.poll();
        refusal(Reason.REVOKED, () -> serve(BOB));
    }

    @Test
    void aRespondersRevocationOutlivesAReload() throws Exception {
        OcspResponder responder = useOcsp(Duration.ofHours(1));
        revocation.setOcsp(OcspMode.SOFT_FAIL);
        TestCertificate good = CA.issue("good").ocsp(responder.url()).build();
        TestCertificate bad = CA.issue("bad").ocsp(responder.url()).build();
        responder.revoked.add(bad.certificate().getSerialNumber());
        open();
        refusal(Reason.REVOKED, () -> serve(bad));

        responder.failing = true;
        TestFiles.writeKeys(keys, CA.localhost("rotated"));
        reload();
        assertOpen(List.of(serve(good)));
        refusal(Reason.REVOKED, () -> serve(bad));
    }

    @ParameterizedTest
    @CsvSource({"Conscrypt,TLSv1.2", "Conscrypt,TLSv1.3", "BCJSSE,TLSv1.2"})
    void aLibrarysOwnContextOnAnotherProviderHoldsBackNoReload(String provider, String protocol) throws Exception {
        parameters.setProvider(provider);
        open();
        SSLContext own = SSLContext.getInstance("TLS", tls.sslContext().getProvider());
        own.init(null, tls.client().trustManagerFactory().getTrustManagers(), null);
        SSLContext partner = showing(PARTNER);
        Open closed = call(own, partner, protocol);
        closed.ours().closeOutbound();
        catchThrowable(closed.handshake()::finish);
        Handshake open = Handshake.between(own.createSSLEngine("localhost", 444), partner.createSSLEngine());
        int timeout = own.getClientSessionContext().getSessionTimeout();
        TestFiles.writeKeys(keys, CA.localhost("rotated"));
        assertThat(CapturedLog.warningsOf(this::removeForeignCa)).isEmpty();
        assertThat(serve(ALICE).handshake().serverName()).isEqualTo("rotated");
        assertThat(Records.pass(open.server(), open.client())).isFalse();
        assertThatThrownBy(() -> call(own, partner, protocol)).hasStackTraceContaining("is not trusted");
        assertThat(own.getClientSessionContext().getSessionTimeout()).isEqualTo(timeout);
    }

    private Open serve(TestCertificate client) throws SSLException {
        return accept(tls.server().sslContext(), showing(client), TLS_1_3);
    }
}
