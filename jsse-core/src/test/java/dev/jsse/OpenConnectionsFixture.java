package dev.jsse;

import static dev.jsse.Fixtures.CA;
import static dev.jsse.Fixtures.FOREIGN_CA;
import static dev.jsse.Fixtures.SERVER;
import static dev.jsse.Fixtures.TLS_1_2;
import static dev.jsse.Fixtures.TLS_1_3;
import static dev.jsse.Fixtures.engine;
import static dev.jsse.Fixtures.refusal;
import static dev.jsse.TestPki.showing;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.testing.Handshake;
import dev.jsse.testing.OcspResponder;
import dev.jsse.testing.Records;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLSocket;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A context on files that trusts two CAs, and connections to it that stay open. */
abstract class OpenConnectionsFixture {

    static final List<String> PROTOCOLS = List.of(TLS_1_3, TLS_1_2);
    static final TestCertificate ISSUING = FOREIGN_CA.issue("Issuing CA").ca().build();
    static final TestCertificate PARTNER = ISSUING.localhost("partner");
    static final TestCertificate ALICE = CA.localhost("alice");
    static final TestCertificate BOB = CA.localhost("bob");

    /** A connection in memory, of which one end is ours. */
    record Open(SSLEngine ours, SSLEngine peer, Handshake handshake) {}

    final List<PeerRefusedException> refusals = new CopyOnWriteArrayList<>();
    final List<AutoCloseable> resources = new ArrayList<>();
    final RevocationParameters revocation = new RevocationParameters();
    SSLContextParameters parameters;
    Path keys;
    Path trust;
    Path crl;
    TlsContext tls;

    @BeforeEach
    void describe(@TempDir Path folder) {
        keys = TestFiles.writeKeys(folder.resolve("keys.p12"), SERVER);
        trust = TestFiles.writeTrust(folder.resolve("ca.pem"), CA, FOREIGN_CA);
        crl = folder.resolve("ca.crl");
        parameters = TestFiles.parameters(TestFiles.store(keys, TestFiles.PASSWORD), TestFiles.store(trust, null));
        parameters.getServerParameters().setClientAuthentication(ClientAuthentication.WANT);
        ReloadParameters byHand = new ReloadParameters();
        byHand.setEnabled(false);
        parameters.setReload(byHand);
    }

    @AfterEach
    void close() throws Exception {
        for (AutoCloseable resource : resources) {
            resource.close();
        }
    }

    void open() {
        tls = parameters.open();
        resources.add(tls);
        tls.addListener(new TlsListener() {
            @Override
            public void peerRefused(PeerRefusedException refusal) {
                refusals.add(refusal);
            }
        });
    }

    void useCrls(String pem) {
        revocation.setCrls(List.of(TestFiles.write(crl, pem).toString()));
        parameters.getTrustManagers().setRevocation(revocation);
    }

    OcspResponder useOcsp(Duration life) {
        revocation.setOcsp(OcspMode.HARD_FAIL);
        parameters.getTrustManagers().setRevocation(revocation);
        OcspResponder responder = new OcspResponder(CA);
        responder.life = life;
        resources.add(responder);
        return responder;
    }

    void reload() {
        assertThat(tls.reload()).isTrue();
    }

    void removeForeignCa() {
        TestFiles.writeTrust(trust, CA);
        reload();
    }

    static SSLContext librarysOwn(TlsSide side) throws Exception {
        SSLContext own = SSLContext.getInstance("TLS");
        own.init(
                side.keyManagerFactory().getKeyManagers(),
                side.trustManagerFactory().getTrustManagers(),
                null);
        return own;
    }

    /** As server and as client, on each protocol, a first connection and one that resumes where the provider can. */
    List<Open> connections(TestCertificate identity) throws SSLException {
        List<Open> all = new ArrayList<>();
        for (String protocol : PROTOCOLS) {
            SSLContext peer = showing(identity);
            for (int i = 0; i < 2; i++) {
                all.add(accept(tls.server().sslContext(), peer, protocol));
            }
            SSLContext server = showing(identity);
            for (int i = 0; i < 2; i++) {
                all.add(call(tls.client().sslContext(), server, protocol));
            }
        }
        return all;
    }

    static Open accept(SSLContext ours, SSLContext peer, String protocol) throws SSLException {
        SSLEngine server = ours.createSSLEngine();
        if (ours.getClass().equals(SSLContext.class)) {
            // A library's own context has no policy.
            server.setNeedClientAuth(true);
        }
        Handshake made = Handshake.between(engine(peer, "localhost", protocol), server);
        return new Open(made.server(), made.client(), made);
    }

    static Open call(SSLContext ours, SSLContext peer, String protocol) throws SSLException {
        Handshake made = Handshake.between(engine(ours, "localhost", protocol), peer.createSSLEngine());
        return new Open(made.client(), made.server(), made);
    }

    static Handshake askForCertificate(Open open) throws SSLException {
        open.ours().setNeedClientAuth(true);
        open.ours().getSession().invalidate();
        open.ours().beginHandshake();
        return open.handshake().finish();
    }

    /** Ours and the peer's, after their handshake. */
    SSLSocket[] sockets(SSLContext ours, TestCertificate identity, boolean serving) throws Exception {
        SSLContext peer = showing(identity);
        try (ServerSocket listener = (serving ? ours : peer)
                .getServerSocketFactory()
                .createServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            SSLSocket client = (SSLSocket)
                    (serving ? peer : ours).getSocketFactory().createSocket("localhost", listener.getLocalPort());
            resources.add(client);
            SSLSocket server = (SSLSocket) listener.accept();
            resources.add(server);
            FutureTask<Integer> served =
                    new FutureTask<>(() -> server.getInputStream().read());
            new Thread(served).start();
            client.getOutputStream().write(1);
            assertThat(served.get(20, TimeUnit.SECONDS)).isEqualTo(1);
            return serving ? new SSLSocket[] {server, client} : new SSLSocket[] {client, server};
        }
    }

    static void assertOpen(List<Open> connections) {
        assertThat(connections).allMatch(open -> Records.passBothWays(open.handshake()));
    }

    static void assertEnded(List<Open> connections) {
        assertThat(connections)
                .noneMatch(open -> Records.pass(open.peer(), open.ours()))
                .noneMatch(open -> Records.pass(open.ours(), open.peer()));
    }
}
