package dev.jsse;

import static dev.jsse.testing.WorkloadApi.svid;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.google.protobuf.ByteString;
import dev.jsse.testing.CapturedLog;
import dev.jsse.testing.Handshake;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.Records;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import dev.jsse.testing.WorkloadApi;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLHandshakeException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@EnabledOnOs(OS.LINUX)
class SpiffeTest {

    private static final TestCertificate OURS = TestCertificate.ca("Ours");
    private static final TestCertificate PARTNER = TestCertificate.ca("Partner");
    private static final String WEB_ID = "spiffe://ours.test/web";
    private static final String API_ID = "spiffe://partner.test/api";
    private static final TestCertificate WEB = svid(OURS, "web", WEB_ID);
    private static final TestCertificate API = svid(PARTNER, "api", API_ID);
    private static final Map<String, TestCertificate> FEDERATED = Map.of("partner.test", PARTNER);

    @TempDir
    Path folder;

    private final SSLContextParameters parameters = new SSLContextParameters();
    private WorkloadApi agent;

    @BeforeEach
    void startAgent() {
        agent = new WorkloadApi(folder.resolve("agent.sock"), WEB, FEDERATED);
        parameters.setSpiffe(new SpiffeParameters());
        parameters.getSpiffe().setEnabled(true);
        parameters.getSpiffe().setSocket(agent.address());
        parameters.setClientParameters(new SSLContextClientParameters());
        parameters.setServerParameters(new SSLContextServerParameters());
        parameters.getServerParameters().setClientAuthentication(ClientAuthentication.REQUIRE);
    }

    @AfterEach
    void stopAgent() {
        agent.close();
    }

    @Test
    void bothSidesFollowARotationAnEndedStreamAndAnOutage() throws Exception {
        parameters.getClientParameters().setAllowedPeers(List.of(WEB_ID));
        try (CapturedLog log = new CapturedLog();
                TlsContext tls = parameters.open()) {
            awaitOnBothSides("web", tls);
            assertThat(log.warnings()).isEmpty();

            agent.push(svid(TestCertificate.ca("Our next CA"), "pushed", WEB_ID), FEDERATED);
            awaitOnBothSides("pushed", tls);

            agent.endStreams();
            agent.push(svid(OURS, "after the end", WEB_ID), FEDERATED);
            awaitOnBothSides("after the end", tls);

            agent.close();
            await().until(() -> log.warnings().toString().contains("agent.sock' has failed"));
            awaitOnBothSides("after the end", tls);

            agent.push(svid(OURS, "back", WEB_ID), FEDERATED);
            agent.start();
            awaitOnBothSides("back", tls);
        }
        await().until(() -> agent.openStreams() == 0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"certificate", "key", "own bundle", "federated bundle", "federated name"})
    void whatCannotBeReadKeepsItsLastGoodValueAndHoldsBackNoOtherChange(String part) throws Exception {
        TestCertificate third = TestCertificate.ca("Third");
        TestCertificate leaving = svid(third, "leaving", "spiffe://third.test/api");
        agent.push(WEB, Map.of("partner.test", PARTNER, "third.test", third));
        ByteString damaged = ByteString.copyFrom(WEB.certificate().getEncoded(), 0, 40);
        try (CapturedLog log = new CapturedLog();
                TlsContext tls = parameters.open()) {
            assertThat(fromClient(leaving, tls).clientName()).isEqualTo("leaving");

            agent.pushChanged(response -> {
                response.removeFederatedBundles("spiffe://third.test");
                switch (part) {
                    case "certificate" -> response.getSvidsBuilder(0).setX509Svid(damaged);
                    case "key" -> response.getSvidsBuilder(0).setX509SvidKey(damaged);
                    case "own bundle" -> response.getSvidsBuilder(0).setBundle(damaged);
                    case "federated name" -> response.putFederatedBundles("spiffe://No Domain", damaged);
                    default -> response.putFederatedBundles("spiffe://partner.test", damaged);
                }
            });

            await().until(() -> log.warnings().toString().contains("agent.sock' has failed"));
            await().untilAsserted(() -> assertClientRefused(leaving, tls));
            assertThat(fromClient(WEB, tls).serverName()).isEqualTo("web");
            assertThat(fromClient(API, tls).clientName()).isEqualTo("api");

            agent.push(svid(OURS, "mended", WEB_ID), FEDERATED);
            await().until(() -> fromClient(WEB, tls).serverName().equals("mended"));
        }
    }

    @Test
    void aBundleVouchesOnlyForTheIdsOfItsDomain() throws Exception {
        TestCertificate other = TestCertificate.ca("Other");
        parameters.setTrustManagers(new TrustManagersParameters());
        parameters.getTrustManagers().setKeyStore(TestFiles.store(other.chainPem(), null));
        try (TlsContext tls = parameters.open()) {
            assertThat(fromClient(WEB, tls).clientName()).isEqualTo("web");
            assertThat(fromClient(API, tls).clientName()).isEqualTo("api");
            assertThat(fromClient(other.localhost("plain"), tls).clientName()).isEqualTo("plain");

            for (TestCertificate wrong : List.of(
                    svid(PARTNER, "our ID", WEB_ID),
                    svid(OURS, "their ID", API_ID),
                    svid(PARTNER, "two IDs", API_ID, WEB_ID),
                    svid(PARTNER, "third domain", "spiffe://third.test/web"),
                    svid(other, "by a store", WEB_ID),
                    PARTNER.localhost("no ID"))) {
                assertThatThrownBy(() -> fromClient(wrong, tls)).hasMessageContaining("can't vouch for that");
            }
        }
    }

    @Test
    void theEndOfAFederationRefusesItsPeersAndEndsTheirConnections() throws Exception {
        try (TlsContext tls = parameters.open()) {
            Handshake ours = fromClient(WEB, tls);
            Handshake theirs = fromClient(API, tls);

            agent.push(WEB, Map.of());

            await().untilAsserted(() -> assertClientRefused(API, tls));
            assertThat(Records.passBothWays(ours)).isTrue();
            assertThat(Records.passBothWays(theirs)).isFalse();
        }
    }

    @Test
    void anEmptyBundleWithdrawsTheCasOfItsDomain() throws Exception {
        try (TlsContext tls = parameters.open()) {
            Handshake ours = fromClient(WEB, tls);
            Handshake theirs = fromClient(API, tls);

            agent.pushChanged(response -> response.putFederatedBundles("spiffe://partner.test", ByteString.EMPTY));

            await().untilAsserted(() -> assertClientRefused(API, tls));
            assertThat(Records.passBothWays(theirs)).isFalse();
            assertThat(Records.passBothWays(ours)).isTrue();

            agent.pushChanged(response ->
                    response.clearFederatedBundles().getSvidsBuilder(0).clearBundle());

            await().untilAsserted(() -> assertClientRefused(WEB, tls));
            assertThat(Records.passBothWays(ours)).isFalse();
        }
    }

    @Test
    void aClientChecksTheServersId() throws Exception {
        parameters.getClientParameters().setAllowedPeers(List.of(API_ID));
        try (TlsContext tls = parameters.open()) {
            assertThat(toServer(API, tls).serverName()).isEqualTo("api");
            assertThatThrownBy(() -> toServer(WEB, tls)).hasMessageContaining("allows only");
            assertThatThrownBy(() -> toServer(svid(OURS, "their ID", API_ID), tls))
                    .hasMessageContaining("can't vouch for that");
        }
    }

    @Test
    void withNoAllowedIdsOnlyOurOwnDomainVouchesForAHostName() throws Exception {
        TestCertificate ourHost = svid(OURS, "named", WEB_ID, "localhost");
        TestCertificate theirHost = svid(PARTNER, "named", API_ID, "localhost");
        try (TlsContext tls = parameters.open()) {
            toServer(ourHost, tls);
            assertThatThrownBy(() -> toServer(WEB, tls)).hasMessageContainingAll("host name", "allowedPeers");
            assertThatThrownBy(() -> toServer(theirHost, tls)).hasMessageContainingAll("federated", API_ID);
        }
        parameters.getClientParameters().setAllowedPeers(List.of("localhost"));
        try (TlsContext tls = parameters.open()) {
            toServer(ourHost, tls);
            assertThatThrownBy(() -> toServer(theirHost, tls)).hasMessageContaining("allows only");
        }
    }

    @Test
    void itsThreadsAreDaemonsAndEndWithTheContext() {
        try (TlsContext tls = parameters.open()) {
            assertThat(tls.hasIdentity()).isTrue();
            // One follows the stream, and the others are the transport's.
            assertThat(ourThreads()).hasSizeGreaterThan(1).allMatch(Thread::isDaemon);
        }
        await().until(() -> ourThreads().isEmpty());
    }

    @Test
    void withoutTheLibraryTheErrorNamesIt() throws Exception {
        URL core =
                SSLContextParameters.class.getProtectionDomain().getCodeSource().getLocation();
        try (URLClassLoader bare = new URLClassLoader(new URL[] {core}, ClassLoader.getPlatformClassLoader())) {
            Class<?> type = bare.loadClass(SSLContextParameters.class.getName());
            Object context = type.getConstructor().newInstance();
            Object spiffe = bare.loadClass(SpiffeParameters.class.getName())
                    .getConstructor()
                    .newInstance();
            spiffe.getClass().getMethod("setEnabled", String.class).invoke(spiffe, "true");
            spiffe.getClass().getMethod("setSocket", String.class).invoke(spiffe, agent.address());
            type.getMethod("setSpiffe", spiffe.getClass()).invoke(context, spiffe);

            assertThatThrownBy(() -> type.getMethod("open").invoke(context))
                    .cause()
                    .hasMessageContaining("SPIFFE needs io.spiffe:java-spiffe-core");
        }
    }

    @Test
    void mistakesStopStartUpByName() {
        parameters.setSourceTimeout("300ms");
        parameters.getSpiffe().setSocket(folder.resolve("none.sock").toString());
        assertThatThrownBy(parameters::open).hasMessageContainingAll("spiffe", "none.sock' gave no certificates");

        parameters.setKeyManagers(new KeyManagersParameters());
        parameters.getKeyManagers().setKeyStore(TestFiles.inline(WEB));
        assertThatThrownBy(parameters::open).hasMessageContaining("SPIFFE and keyManagers both give an identity");

        parameters.getSpiffe().setSocket("tcp://127.0.0.1:1");
        assertThatThrownBy(parameters::open).hasMessageContainingAll("spiffe.socket", "Unix socket");

        parameters.getSpiffe().setEnabled(null);
        assertThatThrownBy(parameters::open).hasMessageContainingAll("spiffe.enabled", "not turned on");
    }

    private static List<Thread> ourThreads() {
        return Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> thread.getName().equals("jsse-spiffe"))
                .toList();
    }

    /** A rotation may fall into the middle of a handshake with oneself. */
    private static void awaitOnBothSides(String name, TlsContext tls) {
        await().ignoreException(SSLHandshakeException.class).untilAsserted(() -> {
            Handshake handshake =
                    Handshake.between(tls.client().sslContext(), tls.server().sslContext());
            assertThat(List.of(handshake.clientName(), handshake.serverName())).containsOnly(name);
        });
    }

    private static Handshake fromClient(TestCertificate client, TlsContext server) throws SSLException {
        return Handshake.between(
                PlainJsse.context(client, OURS), server.server().sslContext());
    }

    private static Handshake toServer(TestCertificate server, TlsContext client) throws SSLException {
        return Handshake.between(client.client().sslContext(), PlainJsse.context(server));
    }

    private static void assertClientRefused(TestCertificate client, TlsContext server) {
        assertThatThrownBy(() -> fromClient(client, server)).isInstanceOf(SSLException.class);
    }
}
