package dev.jsse.clients;

import static dev.jsse.spring.boot.TlsConnection.Protection.CONTEXT;
import static dev.jsse.spring.boot.TlsConnection.Protection.OTHER_TLS;
import static dev.jsse.spring.boot.TlsConnection.Protection.PLAIN;
import static dev.jsse.spring.boot.TlsConnection.Protection.UNKNOWN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.kit.App;
import dev.jsse.kit.ClientTest;
import dev.jsse.kit.Loopback;
import dev.jsse.kit.Proxies;
import dev.jsse.spring.boot.TlsAudit;
import dev.jsse.spring.boot.TlsConnection;
import dev.jsse.spring.boot.TlsConnection.Direction;
import dev.jsse.spring.boot.TlsConnection.Protection;
import dev.jsse.spring.boot.TlsContexts;
import dev.jsse.testing.ObservingServer;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestFiles;
import dev.jsse.testing.TestedProvider;
import java.io.IOException;
import java.net.Proxy;
import java.net.ProxySelector;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.security.Provider;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.TrustManagerFactory;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** One application makes each kind of connection, to a port of its own, and the audit tells them apart. */
@EnabledOnOs(OS.LINUX)
class AuditTest extends ClientTest {

    private record Expected(int port, Set<Protection> protections) {}

    private static final byte[] REQUEST = "GET / HTTP/1.1\r\n\r\n".getBytes(StandardCharsets.US_ASCII);

    private final Map<String, Expected> expected = new LinkedHashMap<>();
    private final SSLContext foreign = PlainJsse.context(ALICE, CA);

    @Test
    void eachKindOfConnectionGetsItsRow() throws Exception {
        int allowed = expect("allowed", plainServer(), PLAIN);
        int early = expect(
                "opened before the audit", front(WireProtocols.HTTPS, SERVER).port(), UNKNOWN);
        SSLSocket earlySocket = closing((SSLSocket) foreign.getSocketFactory().createSocket("localhost", early));
        earlySocket.startHandshake();
        properties.put("jsse.audit.enabled", true);
        properties.put("jsse.audit.allow-loopback", false);
        properties.put("jsse.audit.allow", "127.0.0.0/8:" + allowed);
        properties.put("spring.mail.host", "localhost");
        turnOn("all-clients");
        App app = start("mail", MailRows.PARTS, beans -> {});
        SSLContext ours =
                app.getBean(TlsContexts.class).global().orElseThrow().client().sslContext();

        earlySocket.getOutputStream().write(REQUEST);
        earlySocket.close();
        talkPlain(allowed);
        int context = expect("our socket", tlsServer(), CONTEXT);
        talkTls(ours, context);
        callWithTls(ours);
        int plain = expect("plain socket", plainServer(), PLAIN);
        talkPlain(plain);
        callWithPlainHttp();
        MailRows.send(app)
                .call(at(expect("STARTTLS", front(WireProtocols.SMTP, SERVER).port(), CONTEXT)));
        tunnel(ours, CONTEXT);
        tunnel(foreign, OTHER_TLS);
        failHandshakes(ours);
        int both = expect("three kinds to one port", tlsServer(), PLAIN, CONTEXT, OTHER_TLS);
        talkTls(foreign, both);
        talkPlain(both);
        talkTls(ours, both);

        TlsAudit audit = app.getBean(TlsAudit.class);
        // The test's proxies and TLS terminators relay from this JVM too.
        List<TlsConnection> rows = audit.connections().stream()
                .filter(row -> row.direction() == Direction.OUTBOUND)
                .filter(row -> !Loopback.class.getName().equals(row.caller()))
                .toList();
        SoftAssertions.assertSoftly(softly -> expected.forEach((kind, wanted) -> softly.assertThat(rows.stream()
                        .filter(row -> row.port() == wanted.port())
                        .map(TlsConnection::protection)
                        .collect(Collectors.toSet()))
                .as(kind)
                .isEqualTo(wanted.protections())));
        assertThat(rows)
                .as("the servers' answers are not calls")
                .allMatch(row -> row.protection() != PLAIN
                        || expected.values().stream().anyMatch(wanted -> wanted.port() == row.port()));
        assertThat(rows)
                .filteredOn(row -> "java.net.URLConnection".equals(row.caller()))
                .extracting(TlsConnection::protection)
                .containsExactlyInAnyOrder(CONTEXT, OTHER_TLS);
        assertThat(rows).filteredOn(row -> row.port() == allowed).allMatch(TlsConnection::allowed);
        assertThat(rows)
                .filteredOn(row -> row.port() == context)
                .singleElement()
                .satisfies(row -> {
                    assertThat(row.context()).isEqualTo("global");
                    assertThat(row.protocol()).isEqualTo(TLS_1_3);
                    assertThat(row.peers()).containsExactly("CN=server");
                    assertThat(row.caller()).isEqualTo(ObservingServer.class.getName());
                    assertThat(row.count()).isOne();
                });
        assertThatThrownBy(audit::assertNoViolations)
                .isInstanceOf(AssertionError.class)
                .hasMessageContaining("outbound localhost:" + plain + " plain, by " + AuditTest.class.getName())
                .hasMessageNotContaining("outbound localhost:" + allowed);
    }

    private void callWithTls(SSLContext ours) throws Exception {
        get(HttpClient.newBuilder().sslContext(ours), at(expect("our engine", tlsServer(), CONTEXT)));
        SSLContext routed = SSLContext.getInstance("TLS");
        routed.init(null, null, null);
        get(HttpClient.newBuilder().sslContext(routed), at(expect("routed engine", tlsServer(), CONTEXT)));
        talkTls(routed, expect("routed socket", tlsServer(), CONTEXT));
        talkTls(foreign, expect("own trust store, socket", tlsServer(), OTHER_TLS));
        get(HttpClient.newBuilder().sslContext(foreign), at(expect("own trust store, engine", tlsServer(), OTHER_TLS)));
        if (TestedProvider.isConscrypt()) {
            Provider provider = (Provider) Class.forName("org.conscrypt.Conscrypt")
                    .getMethod("newProvider")
                    .invoke(null);
            TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
            trust.init(TestFiles.trustStore("JKS", CA));
            // Under TLS 1.3 the JDK's trust manager refuses to work for Conscrypt.
            SSLContext conscrypt = SSLContext.getInstance("TLSv1.2", provider);
            conscrypt.init(null, trust.getTrustManagers(), null);
            int port = expect("another's Conscrypt", tlsServer(), UNKNOWN);
            assertThat(ObservingServer.ask(conscrypt.getSocketFactory().createSocket("localhost", port)))
                    .isEqualTo(ObservingServer.ANONYMOUS);
        }
    }

    private void callWithPlainHttp() throws Exception {
        get(HttpClient.newBuilder(), URI.create("http://localhost:" + expect("plain HTTP", plainServer(), PLAIN)));
        reactor.netty.http.client.HttpClient.create()
                .get()
                .uri("http://127.0.0.1:" + expect("Reactor Netty", plainServer(), UNKNOWN))
                .responseContent()
                .blockLast();
    }

    private void tunnel(SSLContext context, Protection protection) throws Exception {
        Proxies first = closing(new Proxies());
        expect("proxy of the JDK's client, " + protection, first.port());
        get(
                HttpClient.newBuilder().sslContext(context).proxy(ProxySelector.of(first.address())),
                at(expect("tunnel of the JDK's client, " + protection, tlsServer(), protection)));
        Proxies second = closing(new Proxies());
        int port = tlsServer();
        // For someone else's socket in a tunnel, the JDK does not tell the destination's port.
        if (protection == CONTEXT) {
            expect("proxy of a URL", second.port());
            expect("tunnel of a URL", port, protection);
        }
        HttpsURLConnection url =
                (HttpsURLConnection) at(port).toURL().openConnection(new Proxy(Proxy.Type.HTTP, second.address()));
        url.setSSLSocketFactory(context.getSocketFactory());
        assertThat(url.getResponseCode()).isEqualTo(200);
        assertThat(List.of(first.tunnels, second.tunnels)).allMatch(tunnels -> tunnels.size() == 1);
    }

    private void failHandshakes(SSLContext ours) {
        int first = expect(
                "our failed handshake",
                closing(ObservingServer.of(FOREIGN_SERVER)).port());
        assertThatThrownBy(() -> talkTls(ours, first)).isInstanceOf(IOException.class);
        assertThatThrownBy(() -> get(HttpClient.newBuilder().sslContext(ours), at(first)))
                .isInstanceOf(IOException.class);
        int second = expect(
                "another's failed handshake",
                closing(ObservingServer.of(FOREIGN_SERVER)).port(),
                UNKNOWN);
        assertThatThrownBy(() -> talkTls(foreign, second)).isInstanceOf(IOException.class);
    }

    private int expect(String kind, int port, Protection... protections) {
        expected.put(kind, new Expected(port, Set.of(protections)));
        return port;
    }

    private int tlsServer() {
        return closing(ObservingServer.of(SERVER, CA)).port();
    }

    /** Answers one request, and keeps the connection open until the client closes it. */
    private int plainServer() {
        return closing(new Loopback().serve(client -> {
                    String line = Loopback.readLine(client);
                    while (!line.isEmpty()) {
                        line = Loopback.readLine(client);
                    }
                    Loopback.writeLine(client, "HTTP/1.1 204 No Content\r\n");
                    client.getInputStream().readAllBytes();
                }))
                .port();
    }

    private static void talkPlain(int port) throws IOException {
        try (Socket socket = new Socket("localhost", port)) {
            socket.getOutputStream().write(REQUEST);
            assertThat(socket.getInputStream().read()).isPositive();
        }
    }

    private static void talkTls(SSLContext context, int port) throws IOException {
        assertThat(ObservingServer.ask(context.getSocketFactory().createSocket("localhost", port)))
                .isEqualTo("alice");
    }

    private static void get(HttpClient.Builder client, URI uri) throws Exception {
        assertThat(client.build()
                        .send(HttpRequest.newBuilder(uri).build(), HttpResponse.BodyHandlers.discarding())
                        .statusCode())
                .isBetween(200, 204);
    }
}
