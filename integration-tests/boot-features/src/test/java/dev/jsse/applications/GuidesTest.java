package dev.jsse.applications;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.testing.HttpsProbe;
import dev.jsse.testing.JdkClient;
import dev.jsse.testing.ManualPage;
import dev.jsse.testing.ObservingServer;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.nio.file.Path;
import java.util.stream.Stream;
import javax.net.ssl.SSLHandshakeException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.web.client.RestClient;

/** Runs the configurations of the README and the guides, as read from their pages. */
class GuidesTest extends ApplicationTest {

    private static final ManualPage README = ManualPage.named("../README.md");
    private static final String PASSWORD = "STORE_PASSWORD=" + TestFiles.PASSWORD;
    private static final TestCertificate WEB =
            CA.issue("web").names("spiffe://td/web").build();

    @BeforeEach
    void writeTheCa() {
        TestFiles.writeTrust(folder.resolve("ca.crt"), CA);
    }

    @Test
    void theReadmesFirstExampleServesTheClientThatItMakes() throws Exception {
        Path made = folder.resolve(".dev-certificates");
        int port = serve(
                README.configuration("dev-certificates", folder), "ssl.config.dev-certificates.directory=" + made);

        var curl = TestFiles.parameters(
                TestFiles.store(made.resolve("client.crt"), null), TestFiles.store(made.resolve("ca.crt"), null));
        curl.getKeyManagers()
                .getKeyStore()
                .setPrivateKey(made.resolve("client.key").toString());
        assertThat(new HttpsProbe(curl.createSSLContext())
                        .path("/peer")
                        .get(port)
                        .body())
                .isEqualTo("client");
        curl.setKeyManagers(null);
        new HttpsProbe(curl.createSSLContext()).assertRefused(port);
    }

    @Test
    void theReadmesSecondExampleReachesOnlyItsHosts() throws Exception {
        writePair("tls", WEB);
        ObservingServer server = closing(ObservingServer.of(SERVER, CA));
        run(
                withNoServer(),
                new ManualPage(README.text().replace("10.0.0.0/8", "127.0.0.0/8")).configuration("hosts:", folder));

        assertThat(get(server.uri("127.0.0.1"))).contains("web");
        assertThatThrownBy(() -> get(server.uri("localhost"))).isInstanceOf(SSLHandshakeException.class);
    }

    @Test
    void inTheMtlsGuideOnlyWebReachesBilling() {
        ManualPage guide = ManualPage.named("mtls.md");
        writePair("billing", SERVER);
        writePair("web", WEB);
        int port = serve(guide.configuration("billing.crt", folder));
        RestClient web = run(withNoServer(), guide.configuration("web.crt", folder))
                .getBean(RestClient.Builder.class)
                .build();

        assertThat(web.get()
                        .uri("https://localhost:" + port + "/peer")
                        .retrieve()
                        .body(String.class))
                .isEqualTo("web");
        client(ALICE).assertRefused(port);
        client(null).assertRefused(port);
    }

    @Test
    void aMigratedServerAnswersAsTheOldOneDid() throws IOException {
        TestFiles.write(
                folder.resolve("server.p12"),
                TestFiles.keyStore("PKCS12", TestFiles.PASSWORD, CA.localhost("other"), CA.localhost("shop")));
        for (String example : new String[] {"server.ssl:", "cert-alias"}) {
            int port = serve(ManualPage.named("migrating.md").configuration(example, folder), PASSWORD);

            assertThat(client(ALICE).path("/peer").get(port).server()).isEqualTo("shop");
            client(ALICE).protocol("TLSv1.2").assertRefused(port);
            client(null).assertRefused(port);
        }
    }

    @Test
    void theMigratedSystemPropertiesReachADefaultClient() throws Exception {
        TestFiles.write(folder.resolve("client.p12"), TestFiles.keyStore("PKCS12", TestFiles.PASSWORD, WEB));
        TestFiles.write(folder.resolve("trust.p12"), TestFiles.trustStore("PKCS12", CA));
        ObservingServer ours = closing(ObservingServer.of(SERVER, CA));
        ObservingServer other =
                closing(ObservingServer.of(TestCertificate.ca("Other CA").localhost("other"), CA));
        run(withNoServer(), ManualPage.named("migrating.md").configuration("client.p12", folder), PASSWORD);

        assertThat(get(ours.uri("localhost"))).contains("web");
        assertThatThrownBy(() -> get(other.uri("localhost"))).isInstanceOf(SSLHandshakeException.class);
    }

    @Test
    void theChecklistsServerRefusesRevokedUnlistedAndOldClients() throws IOException {
        TestCertificate revoked = CA.issue("revoked").names("spiffe://td/web").build();
        writePair("billing", SERVER);
        TestFiles.write(folder.resolve("ca.crl"), CA.crl(revoked));
        int port = serve(ManualPage.named("security.md").configuration("preset:", folder));

        assertThat(client(WEB).path("/peer").get(port).body()).isEqualTo("web");
        client(revoked).assertRefused(port);
        client(ALICE).assertRefused(port);
        client(WEB).protocol("TLSv1.2").assertRefused(port);
    }

    private int serve(String... properties) {
        return port(run(
                shop(),
                Stream.concat(Stream.of("server.port=0"), Stream.of(properties)).toArray(String[]::new)));
    }

    private void writePair(String name, TestCertificate identity) {
        TestFiles.write(folder.resolve(name + ".crt"), identity.chainPem());
        TestFiles.write(folder.resolve(name + ".key"), identity.keyPem());
    }

    private static String get(URI uri) throws Exception {
        return JdkClient.send(HttpClient.newBuilder(), uri);
    }
}
