package dev.jsse.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import java.io.IOException;
import org.junit.jupiter.api.Tag;

/** Keys and trust come from one of Boot's SSL bundles, whose files change under a running server. */
@Tag("slow")
class BundleSourceContractTest extends ServerContract {

    private static final String BUNDLE = "spring.ssl.bundle.jks.web.";

    @EachServerVariant
    void aServerFollowsTheBundlesNewKeyAndNewTrust(ServerVariant pair) throws IOException {
        TestCertificate nextCa = TestCertificate.ca("Next CA");
        TestCertificate bob = nextCa.issue("bob").build();
        trust = TestFiles.write(folder.resolve("trust.jks"), TestFiles.trustStore("JKS", CA));
        properties.clear();
        properties.put("spring.ssl.bundle.watch.file.quiet-period", "100ms");
        properties.put(BUNDLE + "reload-on-update", true);
        properties.put(BUNDLE + "keystore.location", keys.toString());
        properties.put(BUNDLE + "keystore.password", TestFiles.PASSWORD);
        properties.put(BUNDLE + "truststore.location", trust.toString());
        properties.put(BUNDLE + "truststore.password", TestFiles.PASSWORD);
        config("key-managers.bundle", "web");
        config("trust-managers.bundle", "web");
        requireClientCertificates();
        try (RunningServer server = start(pair)) {
            int port = server.port();
            assertThat(client(ALICE).get(port).server()).isEqualTo("server");
            client(bob).assertRefused(port);

            TestFiles.writeKeys(keys, CA.localhost("next"));
            await().ignoreExceptions()
                    .until(() -> client(ALICE).get(port).server().equals("next"));

            TestFiles.write(trust, TestFiles.trustStore("JKS", nextCa));
            await().ignoreExceptions()
                    .until(() -> client(bob).get(port).server().equals("next"));
            client(ALICE).assertRefused(port);
        }
    }
}
