package dev.jsse.contract;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.testing.TestFiles;
import java.io.IOException;
import java.util.Properties;
import org.junit.jupiter.api.AfterEach;

/** The stores in {@code javax.net.ssl.*} are no doing of the application's, so they are no conflict. */
class JvmStoresTest extends CustomizerFixture {

    private final Properties before = (Properties) System.getProperties().clone();

    @AfterEach
    void restore() {
        System.setProperties(before);
    }

    @OncePerBootVersion
    void theJvmsTrustStoreIsNeitherAConflictNorTrusted(ServerVariant pair) throws IOException {
        System.setProperty(
                "javax.net.ssl.trustStore",
                TestFiles.write(folder.resolve("jvm.jks"), TestFiles.trustStore("JKS", FOREIGN_CA))
                        .toString());
        requireClientCertificates();
        try (RunningServer server = start(pair, customizer(0, factory -> {}))) {
            assertThat(client(ALICE).get(server.port()).body()).isEqualTo("alice");
            client(MALLORY).assertRefused(server.port());
        }
    }
}
