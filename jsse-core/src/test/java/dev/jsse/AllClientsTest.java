package dev.jsse;

import static dev.jsse.testing.JdkClient.defaultTrust;
import static dev.jsse.testing.ObservingServer.ANONYMOUS;
import static dev.jsse.testing.ObservingServer.ask;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import dev.jsse.HandshakeFailure.Reason;
import dev.jsse.testing.Failures;
import dev.jsse.testing.Handshake;
import dev.jsse.testing.JdkClient;
import dev.jsse.testing.ObservingServer;
import dev.jsse.testing.OcspResponder;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import dev.jsse.testing.Unchecked;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.nio.file.Path;
import java.security.KeyStore;
import java.security.Provider;
import java.security.SecureRandom;
import java.security.Security;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;
import org.bouncycastle.jce.provider.BouncyCastleProvider;
import org.bouncycastle.jsse.provider.BouncyCastleJsseProvider;
import org.conscrypt.Conscrypt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What {@code docs/security.md} says that the provider may and may not change. */
class AllClientsTest extends AllClientsFixture {

    private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

    @ParameterizedTest
    @EnumSource
    void aClientWithTheJvmsDefaultsGetsTheWholeContext(JdkClient client) throws Exception {
        Path keys = TestFiles.writeKeys(folder.resolve("keys.p12"), US);
        SSLContextParameters parameters = TestFiles.parameters(US, OUR_CA);
        parameters.getKeyManagers().setKeyStore(TestFiles.store(keys, TestFiles.PASSWORD));
        parameters.setPreset("modern");
        TlsContext context = closing(parameters.open());
        Failures failures = Failures.of(context);
        URI ours = server(OUR_CA).uri("localhost");
        assertRefused(() -> client.get(ours));
        install(context);

        assertThat(client.get(ours)).isEqualTo("us");
        assertRefused(() -> client.get(server(PARTNER_CA).uri("localhost")));
        assertThat(failures.await(Reason.UNTRUSTED).fix()).contains("list its own destinations in hosts");
        TestCertificate elsewhere =
                OUR_CA.issue("elsewhere").names("elsewhere.test").build();
        assertRefused(
                () -> client.get(closing(ObservingServer.of(elsewhere, OUR_CA)).uri("localhost")));
        failures.await(Reason.HOST_NAME);
        assertThatThrownBy(() -> client.get(server(OUR_CA).only("TLSv1.2").uri("localhost")))
                .isInstanceOf(IOException.class);
        failures.await(Reason.NO_SHARED_PROTOCOL);

        TestFiles.writeKeys(keys, OUR_CA.localhost("rotated"));
        context.reload();
        assertThat(client.get(ours)).isEqualTo("rotated");
    }

    @Test
    void aLibrarysOwnKeysAreKeptAndFollowTheContextsTrust() throws Exception {
        Path trust = TestFiles.writeTrust(folder.resolve("trust.p12"), OUR_CA);
        TlsContext context =
                closing(TestFiles.parameters(TestFiles.inline(US), TestFiles.store(trust, TestFiles.PASSWORD))
                        .open());
        install(context);
        SSLContext library = JdkClient.context(keys(LIBRARY), null);
        ObservingServer ours = server(OUR_CA);
        ObservingServer partner = server(PARTNER_CA);

        // In turn, since a session that one resumed from the other would carry the wrong name.
        for (int i = 0; i < 2; i++) {
            assertThat(call(JdkClient.context(null, null), ours)).isEqualTo("us");
            assertThat(call(library, ours)).isEqualTo("library");
        }
        assertRefused(() -> call(library, partner));

        TestFiles.writeTrust(trust, PARTNER_CA);
        context.reload();
        assertThat(call(library, partner)).isEqualTo("library");
        assertRefused(() -> call(library, ours));
    }

    @Test
    void anEmptyArrayIsNoKeysButTrustsNobody() throws Exception {
        install(context(US));
        assertThat(call(JdkClient.context(new KeyManager[0], null), server(OUR_CA)))
                .isEqualTo("us");
        assertRefused(() -> call(JdkClient.context(null, new TrustManager[0]), server(OUR_CA)));
    }

    @ParameterizedTest
    @CsvSource({
        "TLSv1.2, TLSv1.3 TLSv1.2, TLSv1.2",
        "TLSv1.3 TLSv1.2, TLSv1.2, TLSv1.2",
        "TLSv1.3, TLSv1.2, TLSv1.3",
        "TLSv1.2, TLSv1.3,"
    })
    void aLibrarysProtocolsOnlyNarrowTheContexts(String allowed, String requested, String expected) throws Exception {
        SSLContextParameters parameters = TestFiles.parameters(US, OUR_CA);
        parameters.setSecureSocketProtocols(new SecureSocketProtocolsParameters());
        parameters.getSecureSocketProtocols().setSecureSocketProtocol(List.of(allowed.split(" ")));
        install(closing(parameters.open()));
        for (boolean beforeMode : new boolean[] {true, false}) {
            SSLEngine client = JdkClient.context(null, null).createSSLEngine("localhost", 1);
            client.setUseClientMode(!beforeMode);
            client.setSSLParameters(new SSLParameters(null, requested.split(" ")));
            client.setUseClientMode(true);
            SSLEngine server = serverEngine(PlainJsse.context(US, OUR_CA));
            if (expected == null) {
                assertRefused(() -> Handshake.between(client, server));
            } else {
                assertThat(Handshake.between(client, server).protocol()).isEqualTo(expected);
            }
        }
    }

    @Test
    void whatALibrarySetsBeforeASocketConnectsIsKeptWithinThePolicy() throws Exception {
        SSLContextParameters parameters = TestFiles.parameters(US, OUR_CA);
        parameters.setCipherSuites(new CipherSuitesParameters());
        parameters.getCipherSuites().setCipherSuite(List.of("TLS_AES_256_GCM_SHA384", "TLS_CHACHA20_POLY1305_SHA256"));
        parameters.setPreset("modern");
        install(closing(parameters.open()));
        SSLSocket socket = (SSLSocket) SSLSocketFactory.getDefault().createSocket();
        CompletableFuture<SSLSocket> told = new CompletableFuture<>();
        socket.setTcpNoDelay(true);
        socket.setEnabledCipherSuites(new String[] {"TLS_AES_128_GCM_SHA256", "TLS_CHACHA20_POLY1305_SHA256"});
        socket.addHandshakeCompletedListener(event -> told.complete(event.getSocket()));
        socket.connect(new InetSocketAddress("localhost", server(OUR_CA).port()));

        assertThat(socket.getSession().getCipherSuite()).isEqualTo("TLS_CHACHA20_POLY1305_SHA256");
        assertThat(socket.getTcpNoDelay()).isTrue();
        assertThat(ask(socket)).isEqualTo("us");
        assertThat(told.get(30, TimeUnit.SECONDS)).isSameAs(socket);
        assertThat(socket.isClosed()).isTrue();
    }

    @Test
    void aServersEngineIsUnchanged() throws Exception {
        letJvmTrustThePublicCa();
        install(context(US));
        SSLContext server = JdkClient.context(keys(LIBRARY), null);
        for (SSLEngine engine : List.of(server.createSSLEngine(), server.createSSLEngine("localhost", 1))) {
            engine.setNeedClientAuth(true);
            engine.setUseClientMode(false);
            Handshake handshake = Handshake.between(clientEngine(PUBLIC_CA.localhost("visitor")), engine);
            assertThat(handshake.serverName()).isEqualTo("library");
            assertThat(handshake.clientName()).isEqualTo("visitor");
        }
        SSLEngine switched = server.createSSLEngine("localhost", 1);
        switched.setUseClientMode(true);
        switched.setNeedClientAuth(true);
        switched.setUseClientMode(false);
        assertRefused(() -> Handshake.between(clientEngine(US), switched));
        SSLEngine keyless = SSLContext.getDefault().createSSLEngine("localhost", 1);
        keyless.setUseClientMode(false);
        assertRefused(() -> Handshake.between(clientEngine(US), keyless));
    }

    @Test
    void aServersSocketIsUnchangedAlsoAfterStartTls() throws Exception {
        letJvmTrustThePublicCa();
        install(context(US));
        SSLContext server = JdkClient.context(keys(LIBRARY), null);
        assertThat(server.getServerSocketFactory().getClass().getModule().getName())
                .isEqualTo("java.base");
        assertThat(startTls(server, PUBLIC_CA.localhost("visitor"))).isEqualTo("visitor");
        assertRefused(() -> startTls(server, US));
    }

    @Test
    void trustOfItsOwnGetsNothingOfOurs() throws Exception {
        install(context(US));
        TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
        trust.init((KeyStore) null);
        trust.init(TestFiles.trustStore("PKCS12", PARTNER_CA));
        SSLContext library = JdkClient.context(null, trust.getTrustManagers());

        assertThat(call(library, server(PARTNER_CA))).isEqualTo(ANONYMOUS);
        assertRefused(() -> call(library, server(OUR_CA)));
        assertThat(library.createSSLEngine("localhost", 1).getClass().getName()).startsWith("sun.security.ssl.");
        assertThat(library.getSocketFactory().getClass().getName()).startsWith("sun.security.ssl.");
    }

    @Test
    void aNamedProviderAndTheDefaultTrustManagerAreUntouchedDuringAndAfter() throws Exception {
        letJvmTrustThePublicCa();
        AllClients installed = install(context(US));
        SSLContext named = SSLContext.getInstance("TLS", "SunJSSE");
        named.init(null, null, null);
        X509TrustManager manager = (X509TrustManager) defaultTrust()[0];
        for (int i = 0; i < 2; i++) {
            assertThat(call(named, server(PUBLIC_CA))).isEqualTo(ANONYMOUS);
            assertRefused(() -> call(named, server(OUR_CA)));
            assertThat(manager.getClass().getName()).startsWith("sun.security.ssl.");
            assertThat(manager.getAcceptedIssuers()).containsExactly(PUBLIC_CA.certificate());
            assertThatThrownBy(() -> manager.checkServerTrusted(new X509Certificate[] {US.certificate()}, "UNKNOWN"))
                    .isInstanceOf(CertificateException.class);
            installed.close();
        }
    }

    @Test
    void aConnectionWithNoHostGetsNothingOfOurs() throws Exception {
        letJvmTrustThePublicCa();
        install(context(US));
        SSLContext library = JdkClient.context(null, null);
        SSLEngine engine = library.createSSLEngine();
        engine.setUseClientMode(true);
        assertRefused(() -> Handshake.between(engine, serverEngine(PlainJsse.context(US, OUR_CA))));
        int port = server(PUBLIC_CA).port();
        assertThat(ask(library.getSocketFactory().createSocket(new Socket(LOOPBACK, port), null, port, true)))
                .isEqualTo(ANONYMOUS);
    }

    @Test
    void ourOwnContextsAndCallsKeepTheJvmsRealTrust() throws Exception {
        letJvmTrustThePublicCa();
        HttpsServer files = HttpsServer.create(new InetSocketAddress(LOOPBACK, 0), 0);
        files.setHttpsConfigurator(new HttpsConfigurator(PlainJsse.context(US, OUR_CA)));
        URI address = serve(files, "https", OUR_CA.chainPem());
        install(context(US));

        SSLContext jvmCas = new SSLContextParameters().createClientSSLContext();
        assertThat(jvmCas.getProvider().getName()).isEqualTo("SunJSSE");
        assertThat(call(jvmCas, server(PUBLIC_CA))).isEqualTo(ANONYMOUS);
        assertRefused(() -> call(jvmCas, server(OUR_CA)));
        assertThat(JdkClient.URL_CONNECTION.get(address)).contains("BEGIN CERTIFICATE");
        assertThatThrownBy(TestFiles.parameters(null, TestFiles.store(address, null))::createSSLContext)
                .isInstanceOf(TlsConfigurationException.class)
                .hasStackTraceContaining("certification path");
    }

    @Test
    void anOcspResponderIsAskedWithTheJvmsTrust() throws Exception {
        install(context(US));
        OcspResponder responder = closing(new OcspResponder(OUR_CA, true));
        SSLContext asking =
                TestPki.trusting(OUR_CA).ocsp(OcspMode.SOFT_FAIL).parameters().createClientSSLContext();
        TestCertificate checked =
                OUR_CA.issue("server").names("localhost").ocsp(responder.url()).build();
        call(asking, closing(ObservingServer.of(checked, OUR_CA)));
        assertThat(responder.requests).hasValue(0);

        // Any other client does trust it.
        ask(SSLSocketFactory.getDefault()
                .createSocket("127.0.0.1", URI.create(responder.url()).getPort()));
        assertThat(responder.requests).hasValue(1);
    }

    @Test
    void aPlainAddressStaysPlain() throws Exception {
        install(context(US));
        URI address = serve(HttpServer.create(new InetSocketAddress(LOOPBACK, 0), 0), "http", "plain");
        assertThat(JdkClient.URL_CONNECTION.get(address)).isEqualTo("plain");
    }

    @Test
    void aDefaultThatTheApplicationSetsIsRespected() throws Exception {
        SSLSocketFactory jvms = HttpsURLConnection.getDefaultSSLSocketFactory();
        closing(() -> HttpsURLConnection.setDefaultSSLSocketFactory(jvms));
        install(context(US));
        HttpsURLConnection.setDefaultSSLSocketFactory(
                PlainJsse.context(LIBRARY, PARTNER_CA).getSocketFactory());
        SSLSocketFactory own = HttpsURLConnection.getDefaultSSLSocketFactory();
        AllClients second = install(context(US));

        assertThat(JdkClient.URL_CONNECTION.get(server(PARTNER_CA).uri("localhost")))
                .isEqualTo("library");
        second.close();
        assertThat(HttpsURLConnection.getDefaultSSLSocketFactory()).isSameAs(own);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theNewestInstallationIsInForceAndClosingRestoresTheJvm(boolean newestFirst) throws Exception {
        List<Object> before = jvmState();
        AllClients older = install(context(US));
        SSLContext library = JdkClient.context(null, null);
        AllClients newer = install(context(LIBRARY));
        ObservingServer server = server(OUR_CA);
        assertThat(Security.getProviders()[0].getName()).isEqualTo("JsseAllClients");
        assertThat(Security.getProviders()[0].getService("MessageDigest", "SHA-256"))
                .isNull();
        assertThat(call(library, server)).isEqualTo("library");

        (newestFirst ? newer : older).close();
        assertThat(call(library, server)).isEqualTo(newestFirst ? "us" : "library");
        (newestFirst ? older : newer).close();
        assertThat(jvmState()).isEqualTo(before);
        assertRefused(() -> call(library, server));
    }

    @ParameterizedTest
    @ValueSource(strings = {"Conscrypt", "BCJSSE"})
    void whatIsPassedOnGoesToTheProviderThatWouldHaveBeenFirst(String name) throws Exception {
        letJvmTrustThePublicCa();
        ObservingServer ours = server(OUR_CA);
        ObservingServer unlisted = server(PUBLIC_CA);
        Provider other = name.equals("BCJSSE")
                ? new BouncyCastleJsseProvider(new BouncyCastleProvider())
                : Conscrypt.newProvider();
        // The JDK's servers in this JVM can't use Conscrypt's keys for X25519.
        other.keySet().stream()
                .filter(key -> key.toString().matches("(?i).*(XDH|X25519).*"))
                .toList()
                .forEach(other::remove);
        Security.insertProviderAt(other, 1);
        closing(() -> Security.removeProvider(name));
        SSLContext without = SSLContext.getInstance("TLS");
        without.init(null, null, new SecureRandom());
        install(context(US, "localhost:" + ours.port()));

        SSLContext library = SSLContext.getInstance("TLS");
        library.init(null, null, new SecureRandom());
        assertThat(library.createSSLEngine("localhost", 1)).hasSameClassAs(without.createSSLEngine("localhost", 1));
        assertThat(call(library, ours)).isEqualTo("us");
        assertThat(call(library, unlisted)).isEqualTo(ANONYMOUS);
        assertThat(JdkClient.send(HttpClient.newBuilder().sslContext(library), ours.uri("localhost")))
                .isEqualTo("us");
        assertThat(JdkClient.URL_CONNECTION.get(ours.uri("localhost"))).isEqualTo("us");
    }

    @ParameterizedTest
    @ValueSource(strings = {"Conscrypt", "BCJSSE"})
    void aContextMayNameItsProvider(String name) throws Exception {
        SSLContextParameters parameters = TestFiles.parameters(US, OUR_CA);
        parameters.setProvider(name);
        install(closing(parameters.open()));
        ObservingServer ours = server(OUR_CA);
        ObservingServer partner = server(PARTNER_CA);
        for (JdkClient client : JdkClient.values()) {
            assertThat(client.get(ours.uri("localhost"))).as(client.name()).isEqualTo("us");
            assertRefused(() -> client.get(partner.uri("localhost")));
        }
        assertThat(call(JdkClient.context(keys(LIBRARY), null), ours)).isEqualTo("library");
    }

    private static List<Object> jvmState() throws Exception {
        return List.of(
                Stream.of(Security.getProviders()).map(Provider::getName).toList(),
                SSLContext.getDefault(),
                HttpsURLConnection.getDefaultSSLSocketFactory());
    }

    private static String call(SSLContext client, ObservingServer server) throws IOException {
        return ask(client.getSocketFactory().createSocket("localhost", server.port()));
    }

    private static SSLEngine serverEngine(SSLContext context) {
        SSLEngine engine = context.createSSLEngine();
        engine.setUseClientMode(false);
        return engine;
    }

    private static SSLEngine clientEngine(TestCertificate identity) throws Exception {
        SSLEngine engine = insistentClient(identity).createSSLEngine();
        engine.setUseClientMode(true);
        return engine;
    }

    /** It shows its certificate whichever CAs the server names. */
    private static SSLContext insistentClient(TestCertificate identity) throws Exception {
        TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
        trust.init(TestFiles.trustStore("PKCS12", OUR_CA));
        return JdkClient.context(keys(identity), trust.getTrustManagers());
    }

    /** Returns the name of the client that the server has admitted. */
    private String startTls(SSLContext server, TestCertificate visitor) throws Exception {
        ServerSocket listener = closing(new ServerSocket(0, 1, LOOPBACK));
        Socket client =
                closing(insistentClient(visitor).getSocketFactory().createSocket(LOOPBACK, listener.getLocalPort()));
        CompletableFuture.runAsync(
                () -> Unchecked.get(() -> client.getInputStream().read()), task -> new Thread(task).start());
        Socket accepted = listener.accept();
        SSLSocket socket = closing(
                (SSLSocket) server.getSocketFactory().createSocket(accepted, "localhost", accepted.getPort(), true));
        socket.setNeedClientAuth(true);
        socket.setUseClientMode(false);
        socket.startHandshake();
        return TestFiles.commonName(socket.getSession().getPeerCertificates()[0]);
    }

    private URI serve(HttpServer server, String scheme, String body) {
        server.createContext("/", exchange -> {
            exchange.sendResponseHeaders(200, body.length());
            exchange.getResponseBody().write(body.getBytes(US_ASCII));
            exchange.close();
        });
        server.start();
        closing(() -> server.stop(0));
        return URI.create(scheme + "://localhost:" + server.getAddress().getPort() + "/ca.pem");
    }
}
