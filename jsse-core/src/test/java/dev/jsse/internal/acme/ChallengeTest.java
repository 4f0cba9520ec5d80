package dev.jsse.internal.acme;

import static java.time.Duration.ofDays;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.AcmeChallenge;
import dev.jsse.HandshakeFailure.Reason;
import dev.jsse.SSLContextServerParameters;
import dev.jsse.internal.context.DefaultTlsContext;
import dev.jsse.testing.ChallengeProbe;
import dev.jsse.testing.Failures;
import dev.jsse.testing.HttpsProbe;
import dev.jsse.testing.MockCa;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.Ports;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import dev.jsse.testing.TestedProvider;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import javax.net.ssl.SSLSocket;
import org.junit.jupiter.api.Test;

/** The answers to a challenge that another replica has opened. */
class ChallengeTest extends WithMockCa {

    private static final String PATH = "/.well-known/acme-challenge/";

    @Test
    void aSocketAnswersTlsAlpnBesideClientAuthenticationAndAnotherCertificate() throws Exception {
        TestCertificate other = MockCa.ROOT.issue("other").names("other.test").build();
        SSLContextServerParameters demand = new SSLContextServerParameters();
        demand.setClientAuthentication("require");
        parameters.setServerParameters(demand);
        parameters.setProvider(TestedProvider.NAME);
        parameters.setKeyManagers(TestFiles.parameters(other, MockCa.ROOT).getKeyManagers());
        parameters.setTrustManagers(TestFiles.parameters(other, MockCa.ROOT).getTrustManagers());
        DefaultTlsContext context = load();
        Failures failures = Failures.of(context);
        HttpsProbe member = new HttpsProbe(PlainJsse.context(other, MockCa.ROOT));
        try (SocketServer server = new SocketServer(context, 0)) {
            new PendingChallenges(settings()).open(AcmeChallenge.TLS_ALPN_01, SHOP, "token.thumb");
            ChallengeProbe.assertAnswered(server.port(), SHOP, "TLSv1.3", "token.thumb");
            ChallengeProbe.assertAnswered(server.port(), SHOP, "TLSv1.2", "token.thumb");
            assertThat(echoFrom(member.host("other.test"), server)).isEqualTo("other");
            assertThat(failures.take()).isEmpty();

            member.host(SHOP).assertRefused(server.port());
            failures.next(Reason.OTHER, "no certificate for shop.test yet");
            store(ofDays(1), ofDays(89));
            context.reload();
            assertThat(echoFrom(member.host(SHOP), server)).isEqualTo(SHOP);
            new HttpsProbe(PlainJsse.context(null, MockCa.ROOT)).host(SHOP).assertRefused(server.port());
            failures.next(Reason.NO_CERTIFICATE);

            TestFiles.write(
                    settings().caFolder().resolve("challenges/tls-alpn-01/" + SHOP),
                    "token.thumb\n" + Instant.now().minusSeconds(1) + "\n");
            assertThatThrownBy(() -> ChallengeProbe.connect(server.port(), SHOP, "TLSv1.3"))
                    .isInstanceOf(IOException.class);
            failures.next(Reason.OTHER, "none is open");
        }
    }

    @Test
    void http01ServesOnlyPendingTokensDespiteIdleConnections() throws Exception {
        int port = useHttp();
        store(ofDays(1), ofDays(89));
        DefaultTlsContext first = start();
        DefaultTlsContext second = start();
        assertThat(first.serverView().hasHelloHook()).isFalse();
        new PendingChallenges(settings()).open(AcmeChallenge.HTTP_01, "token", "token.thumb");
        List<Socket> idle = new ArrayList<>();
        try {
            while (idle.size() < 300) {
                idle.add(new Socket(InetAddress.getLoopbackAddress(), port));
            }
            assertThat(HttpsProbe.plainText(port, PATH + "token"))
                    .startsWith("HTTP/1.1 200")
                    .endsWith("\r\n\r\ntoken.thumb");
        } finally {
            for (Socket socket : idle) {
                socket.close();
            }
        }
        first.close();
        for (String path : List.of("/", PATH, PATH + "other", PATH + "../http-01/token", PATH + "token?x")) {
            assertThat(HttpsProbe.plainText(port, path)).as(path).startsWith("HTTP/1.1 404");
        }
        second.close();
        new ServerSocket(port).close();
    }

    @Test
    void aPortThatIsTakenStopsStartUp() throws Exception {
        try (ServerSocket taken = new ServerSocket(useHttp(), 1, InetAddress.getLoopbackAddress())) {
            assertThatThrownBy(parameters::open).hasMessageContainingAll("acme.httpPort", "" + taken.getLocalPort());
        }
        assertThat(ca.requests("")).isEmpty();
    }

    private int useHttp() {
        int port = Ports.free();
        acme.setChallenge(AcmeChallenge.HTTP_01);
        acme.setHttpPort(port);
        ca.challengeType = "http-01";
        return port;
    }

    private static String echoFrom(HttpsProbe probe, SocketServer server) throws IOException {
        try (SSLSocket socket = probe.connect(server.port())) {
            socket.getOutputStream().write(7);
            assertThat(socket.getInputStream().read()).isEqualTo(7);
            return TestFiles.commonName(socket.getSession().getPeerCertificates()[0]);
        }
    }
}
