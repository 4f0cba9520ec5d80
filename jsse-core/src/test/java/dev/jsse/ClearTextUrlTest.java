package dev.jsse;

import static dev.jsse.Fixtures.CA;
import static dev.jsse.Fixtures.SERVER;
import static dev.jsse.Fixtures.assertError;
import static dev.jsse.PeerRefusedException.Reason.REVOKED;
import static dev.jsse.TestPki.trusting;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.jsse.testing.TestCertificate;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ProxySelector;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** One server on loopback is also the JVM's proxy, and so answers for every other host. */
class ClearTextUrlTest {

    private static final TestCertificate GOOD = CA.localhost("good");
    private static final TestCertificate BAD = CA.localhost("bad");
    private static final Map<String, String> FILES =
            Map.of("/ca.pem", CA.chainPem(), "/tls.key", SERVER.keyPem(), "/ca.crl", CA.crl(BAD));

    private final ProxySelector proxies = ProxySelector.getDefault();
    private final List<String> requests = new CopyOnWriteArrayList<>();
    private HttpServer server;
    private String local;

    @BeforeEach
    void start() throws IOException {
        server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
        server.createContext("/", this::answer);
        server.start();
        local = "127.0.0.1:" + server.getAddress().getPort();
        ProxySelector.setDefault(ProxySelector.of(server.getAddress()));
    }

    @AfterEach
    void stop() {
        ProxySelector.setDefault(proxies);
        server.stop(0);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "http://pki.test",
                "HTTP://me:hidden@pki.test",
                "ftp://me:hidden@pki.test",
                "http://localhost@pki.test",
                "http://localhost.pki.test",
                "http://127.0.0.1.pki.test"
            })
    void aTrustStoreOrAKeyIsNotFetchedInClear(String site) {
        assertError(
                trustAt(site + "/ca.pem").parameters()::createSSLContext,
                "trustManagers.keyStore.resource",
                "is a plain",
                "Use https");
        assertThatThrownBy(keyAt(site + "/tls.key").parameters()::createSSLContext)
                .hasMessageContainingAll("keyManagers.keyStore.privateKey", "is a plain")
                .hasMessageNotContaining("hidden");
        assertThat(requests).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"127.0.0.1", "LocalHost"})
    void loopbackMayBePlainAndUsesNoProxy(String host) {
        String site = "http://me:hidden@" + host + ":" + server.getAddress().getPort();
        trustAt(site + "/moved?/ca.pem").admits(GOOD);
        keyAt(site + "/tls.key").admits(GOOD);
        assertThat(requests)
                .containsExactly(
                        "/moved?/ca.pem with credentials", "/ca.pem with credentials", "/tls.key with credentials");
    }

    @Test
    void aRedirectLeadsNeitherOffTheMachineNorToAnotherScheme() {
        Map.of(
                        "http://pki.test/ca.pem", "redirects to a plain http address",
                        "ftp://pki.test/ca.pem", "status 302",
                        "file:/ca.pem", "status 302")
                .forEach((target, words) -> assertError(
                        trustAt("http://" + local + "/moved?" + target).parameters()::createSSLContext,
                        "trustManagers.keyStore.resource",
                        words));
        assertThat(requests).hasSize(3).allMatch(request -> request.startsWith("/moved"));
    }

    @Test
    void endlessRedirectsEnd() {
        assertError(
                trustAt("http://" + local + "/loop").parameters()::createSSLContext,
                "trustManagers.keyStore.resource",
                "status 302");
    }

    @Test
    void aJarOnAnotherHostIsNotFetchedByFtp() {
        assertError(
                trustAt("jar:file://pki.test/a.jar!/ca.pem").parameters()::createSSLContext,
                "trustManagers.keyStore.resource",
                "remote jar");
    }

    @Test
    void aCrlMayComeInClearButItsCredentialsMayNot() {
        assertError(
                trusting(CA).crls("http://me:hidden@pki.test/ca.crl").parameters()::createSSLContext,
                "trustManagers.revocation.crls[0]",
                "remove the credentials");
        assertThat(requests).isEmpty();

        trusting(CA).crls("http://pki.test/ca.crl").admits(GOOD).refuses(REVOKED, BAD);
        trusting(CA)
                .crls("http://me:hidden@" + local + "/moved?http://cdn.test/ca.crl")
                .admits(GOOD)
                .refuses(REVOKED, BAD);
        assertThat(requests)
                .containsExactly(
                        "http://pki.test/ca.crl",
                        "/moved?http://cdn.test/ca.crl with credentials",
                        "http://cdn.test/ca.crl");
    }

    private static TestPki trustAt(String url) {
        TestPki pki = trusting(CA);
        pki.parameters().getTrustManagers().getKeyStore().setResource(url);
        return pki;
    }

    private static TestPki keyAt(String url) {
        TestPki pki = trusting(CA);
        pki.parameters().getKeyManagers().getKeyStore().setResource(SERVER.chainPem());
        pki.parameters().getKeyManagers().getKeyStore().setPrivateKey(url);
        return pki;
    }

    private void answer(HttpExchange exchange) throws IOException {
        requests.add(exchange.getRequestURI()
                + (exchange.getRequestHeaders().containsKey("Authorization") ? " with credentials" : ""));
        String path = exchange.getRequestURI().getPath();
        if (FILES.containsKey(path)) {
            exchange.sendResponseHeaders(200, 0);
            exchange.getResponseBody().write(FILES.get(path).getBytes(StandardCharsets.US_ASCII));
        } else {
            exchange.getResponseHeaders()
                    .set(
                            "Location",
                            path.equals("/moved") ? exchange.getRequestURI().getQuery() : path);
            exchange.sendResponseHeaders(302, -1);
        }
        exchange.close();
    }
}
