package dev.jsse.contract;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;

/** The manual's recipe for a management port that probes can reach. */
class ProbePortContractTest extends ServerContract {

    @OncePerServer
    void itKeepsTheKeyAndThePresetButAsksForNoCertificate(ServerVariant variant) throws IOException {
        requireClientCertificates();
        config("preset", "modern");
        config("server-parameters.allowed-peers", "spiffe://td/web");
        properties.put("management.server.port", 0);
        properties.put("management.server.address", "127.0.0.1");
        properties.put("ssl.component.management.ssl-context-parameters.extends", "global");
        properties.put(
                "ssl.component.management.ssl-context-parameters.server-parameters.client-authentication", "none");
        try (RunningServer server = start(variant)) {
            assertThat(client(null)
                            .path("/actuator/health")
                            .get(server.managementPort())
                            .server())
                    .isEqualTo("server");
            client(null).protocol(TLS_1_2).assertRefused(server.managementPort());
            client(null).assertRefused(server.port());
            assertThat(client(ALICE).get(server.port()).body()).isEqualTo("alice");
        }
    }
}
