package dev.jsse.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.testing.TestFiles;
import java.io.IOException;

/** Where Boot's own TLS properties meet ours. */
class BootPropertiesTest extends ServerContract {

    @OncePerBootVersion
    void theManagementPortKeepsItsOwnStore(ServerVariant pair) throws IOException {
        useBootsManagementKeys();
        try (RunningServer server = start(pair)) {
            assertThat(client(null)
                            .path("/actuator/health")
                            .get(server.managementPort())
                            .server())
                    .isEqualTo("boots");
        }
    }

    @OncePerBootVersion
    void twoConfigurationsOfTheManagementPortStopStartUp(ServerVariant pair) {
        useBootsManagementKeys();
        properties.put("ssl.component.management.use-global-ssl-context-parameters", true);
        assertThatThrownBy(() -> start(pair))
                .rootCause()
                .hasMessageContainingAll("ssl.component.management", "management.server.ssl.*");
    }

    @OncePerBootVersion
    void aBundleOfOursThatAServerCannotKeepToStopsStartUp(ServerVariant pair) {
        properties.put("server.ssl.bundle", "global-client");
        assertThatThrownBy(() -> RunningServer.start(pair, properties))
                .rootCause()
                .hasMessageContainingAll("server.ssl.bundle", "client side");
        properties.put("server.ssl.bundle", "global-server");
        properties.put("server.ssl.client-auth", "need");
        assertThatThrownBy(() -> RunningServer.start(pair, properties))
                .rootCause()
                .hasMessageContainingAll("server.ssl.bundle", "both configure");
        properties.put("server.ssl.server-name-bundles[0].server-name", "a.test");
        properties.put("server.ssl.server-name-bundles[0].bundle", "global-server");
        assertThatThrownBy(() -> RunningServer.start(pair, properties))
                .rootCause()
                .hasMessageContainingAll("server.ssl.server-name-bundles", "key-stores");
    }

    private void useBootsManagementKeys() {
        properties.put("management.server.port", 0);
        properties.put("management.server.address", "127.0.0.1");
        properties.put(
                "management.server.ssl.key-store",
                TestFiles.writeKeys(folder.resolve("boots.p12"), CA.localhost("boots"))
                        .toUri()
                        .toString());
        properties.put("management.server.ssl.key-store-password", TestFiles.PASSWORD);
    }
}
