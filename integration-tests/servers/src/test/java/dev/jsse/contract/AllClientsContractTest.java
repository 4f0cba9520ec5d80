package dev.jsse.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.testing.TestFiles;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;

/** {@code all-clients} leaves the application's servers as they are. */
@Tag("slow")
class AllClientsContractTest extends ServerContract {

    @BeforeEach
    void turnOn() {
        properties.put("ssl.component.all-clients.use-global-ssl-context-parameters", true);
    }

    @EachEmbeddedVariant
    void aServerOnBootsOwnSettingsGetsNeitherOurKeyNorOurCa(ServerVariant pair) throws Exception {
        properties.put("server.http2.enabled", true);
        properties.put(
                "server.ssl.key-store",
                TestFiles.writeKeys(folder.resolve("boots.p12"), CA.localhost("boots"))
                        .toString());
        properties.put("server.ssl.key-store-password", TestFiles.PASSWORD);
        try (RunningServer server = RunningServer.start(pair, properties)) {
            assertThat(client(null).get(server.port()).server()).isEqualTo("boots");
            HttpResponse<Void> response = despiteStreamResets(() -> HttpClient.newHttpClient()
                    .send(HttpRequest.newBuilder(address(server)).build(), HttpResponse.BodyHandlers.discarding()));
            assertThat(response.version()).isEqualTo(HttpClient.Version.HTTP_2);
        }
        properties.put("server.ssl.client-auth", "need");
        try (RunningServer server = RunningServer.start(pair, properties)) {
            assertThatThrownBy(() -> client(ALICE).get(server.port())).isInstanceOf(IOException.class);
        }
    }

    private static URI address(RunningServer server) {
        return URI.create("https://localhost:" + server.port() + "/");
    }
}
