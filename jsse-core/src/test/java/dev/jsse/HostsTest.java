package dev.jsse;

import static dev.jsse.testing.ObservingServer.ANONYMOUS;
import static dev.jsse.testing.ObservingServer.ask;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.testing.Failures;
import dev.jsse.testing.JdkClient;
import dev.jsse.testing.ObservingServer;
import dev.jsse.testing.TestCertificate;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.ProxySelector;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import javax.net.ssl.SSLSocketFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What {@code docs/security.md} promises of {@code hosts}, on the wire. */
class HostsTest extends AllClientsFixture {

    private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

    private interface Client {
        String get(URI uri) throws Exception;
    }

    @ParameterizedTest
    @EnumSource
    void aPartnersCaAndOurIdentityEachStayWithTheirHosts(JdkClient client) throws Exception {
        ObservingServer partner = server(PARTNER_CA);
        ObservingServer ours = server(OUR_CA);
        install(context(US), context(US_AT_PARTNER, "localhost:" + partner.port(), "127.0.0.1:" + ours.port()));

        assertThat(client.get(partner.uri("localhost"))).isEqualTo("us-at-partner");
        assertThat(client.get(ours.uri("localhost"))).isEqualTo("us");
        // Both certificates are good for the address too, so only the choice of the context refuses them.
        assertRefused(() -> client.get(partner.uri("127.0.0.1")));
        assertRefused(() -> client.get(ours.uri("127.0.0.1")));
        assertRefused(() -> client.get(closing(partner.twin()).uri("localhost")));
    }

    @ParameterizedTest
    @EnumSource(names = {"HTTP_CLIENT_ON_NEW_CONTEXT", "UNCONNECTED_SOCKET", "LAYERED_ON_DEFAULT_FACTORIES"})
    void aDestinationThatNothingListsKeepsTheJvmsDefaults(JdkClient client) throws Exception {
        letJvmTrustThePublicCa();
        ObservingServer ours = server(OUR_CA);
        TlsContext context = context(US, "127.0.0.0/8");
        Failures failures = Failures.of(context);
        install(context);

        assertThat(client.get(ours.uri("127.0.0.1"))).isEqualTo("us");
        assertThat(client.get(server(PUBLIC_CA).uri("localhost"))).isEqualTo(ANONYMOUS);
        assertRefused(() -> client.get(ours.uri("localhost")));
        assertRefused(() -> client.get(server(PUBLIC_CA).uri("127.0.0.1")));
        assertThat(failures.await(HandshakeFailure.Reason.UNTRUSTED).fix()).doesNotContain("every destination");
    }

    @Test
    void aNameThatLeadsToAListedAddressIsStillChosenByItsName() throws Exception {
        TestCertificate certificate =
                PARTNER_CA.issue("api").names("api.partner.test").build();
        int port = closing(ObservingServer.of(certificate, OUR_CA, PARTNER_CA)).port();
        install(context(US, "127.0.0.0/8", "localhost"), context(US_AT_PARTNER, "*.partner.test"));
        InetAddress resolved = InetAddress.getByAddress("api.partner.test", LOOPBACK.getAddress());

        assertThat(ask(SSLSocketFactory.getDefault().createSocket(resolved, port)))
                .isEqualTo("us-at-partner");
        Socket late = SSLSocketFactory.getDefault().createSocket();
        late.connect(new InetSocketAddress(resolved, port));
        assertThat(ask(late)).isEqualTo("us-at-partner");
    }

    /** Through a proxy, the JDK keeps the sessions of a host's ports under one key: the host and the proxy's port. */
    @ParameterizedTest
    @ValueSource(strings = {"TLSv1.3", "TLSv1.2"})
    void noSessionIsResumedAcrossContextsAlsoThroughAProxy(String protocol) throws Exception {
        InetSocketAddress proxy = proxy();
        Client[] clients = {
            JdkClient.URL_CONNECTION::get,
            uri -> {
                try (InputStream body = uri.toURL()
                        .openConnection(new Proxy(Proxy.Type.HTTP, proxy))
                        .getInputStream()) {
                    return new String(body.readAllBytes(), US_ASCII);
                }
            },
            uri -> JdkClient.send(HttpClient.newBuilder().proxy(ProxySelector.of(proxy)), uri)
        };
        for (Client client : clients) {
            ObservingServer one = server(OUR_CA).only(protocol);
            ObservingServer other = closing(one.twin()).only(protocol);
            install(
                    context(US, "localhost:" + one.port()),
                    context(LIBRARY, "localhost:" + other.port()),
                    context(US_AT_PARTNER, "localhost:" + proxy.getPort(), "127.0.0.1"));

            assertThat(client.get(one.uri("localhost"))).isEqualTo("us");
            assertThat(client.get(other.uri("localhost"))).isEqualTo("library");
            assertThat(one.clientChecks()).as("a second full handshake").isEqualTo(2);
            assertThat(client.get(one.uri("localhost"))).isEqualTo("us");
            assertThat(client.get(other.uri("localhost"))).isEqualTo("library");
            assertThat(one.clientChecks()).as("each context resumes its own").isEqualTo(2);
        }
    }

    @Test
    void contextsThatCouldNotBeToldApartAreRefused() {
        assertThatThrownBy(() -> install(context(US), context(LIBRARY)))
                .isInstanceOf(TlsConfigurationException.class)
                .hasMessageContaining("Only the first context may list no hosts");
        assertThatThrownBy(() -> install(context(US, "10.0.0.1"), context(LIBRARY, "10.0.0.1/32")))
                .isInstanceOf(TlsConfigurationException.class)
                .hasMessageContaining("'10.0.0.1/32' is also listed by another context, as '10.0.0.1'");
    }

    /** Answers CONNECT, and tunnels to that port on loopback. */
    private InetSocketAddress proxy() throws IOException {
        ServerSocket listener = closing(new ServerSocket(0, 50, LOOPBACK));
        ExecutorService threads = Executors.newCachedThreadPool();
        closing(threads::shutdownNow);
        threads.execute(() -> {
            try {
                while (true) {
                    Socket client = listener.accept();
                    threads.execute(() -> tunnel(client, threads));
                }
            } catch (IOException closed) {
                // The test has ended.
            }
        });
        return new InetSocketAddress("localhost", listener.getLocalPort());
    }

    private static void tunnel(Socket client, ExecutorService threads) {
        try (client) {
            BufferedReader request = new BufferedReader(new InputStreamReader(client.getInputStream(), US_ASCII));
            int port = Integer.parseInt(request.readLine().split("[ :]")[2]);
            request.lines().takeWhile(line -> !line.isEmpty()).forEach(header -> {});
            try (Socket server = new Socket(LOOPBACK, port)) {
                client.getOutputStream().write("HTTP/1.1 200 OK\r\n\r\n".getBytes(US_ASCII));
                threads.submit(() -> client.getInputStream().transferTo(server.getOutputStream()));
                server.getInputStream().transferTo(client.getOutputStream());
            }
        } catch (IOException closed) {
            // The client's side of the test says whether that was too soon.
        }
    }
}
