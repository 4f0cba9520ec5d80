package dev.jsse.sources;

import static dev.jsse.testing.WorkloadApi.svid;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.jsse.testing.JdkClient;
import dev.jsse.testing.ObservingServer;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.WorkloadApi;
import java.net.URI;
import java.net.http.HttpClient;
import java.util.Collections;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.springframework.boot.ssl.SslBundles;

@EnabledOnOs(OS.LINUX)
class SpiffeApplicationTest extends SourceTest {

    private static final String ID = "spiffe://ours.test/shop";
    private static final TestCertificate PARTNER = TestCertificate.ca("Partner");

    @Test
    void tomcatAndAllClientsTakeTheSvidAndFollowIt() throws Exception {
        WorkloadApi agent = closing(
                new WorkloadApi(folder.resolve("agent.sock"), svid(CA, "first", ID), Map.of("partner.test", PARTNER)));
        var application = run(
                shop(),
                TOMCAT,
                REQUIRE,
                "ssl.component.all-clients.use-global-ssl-context-parameters=true",
                "ssl.config.spiffe.enabled=true",
                "ssl.config.spiffe.socket=" + agent.address(),
                "ssl.config.client-parameters.allowed-peers=" + ID);
        URI own = URI.create("https://localhost:" + port(application) + "/peer");
        assertThat(JdkClient.send(HttpClient.newBuilder(), own)).isEqualTo("open");
        ObservingServer peer = closing(ObservingServer.of(svid(CA, "peer", ID), CA));
        assertThat(JdkClient.send(HttpClient.newBuilder(), peer.uri("localhost")))
                .contains("first");
        ObservingServer impostor = closing(ObservingServer.of(svid(PARTNER, "impostor", ID, "localhost"), CA));
        assertThatThrownBy(() -> JdkClient.send(HttpClient.newBuilder(), impostor.uri("localhost")))
                .hasStackTraceContaining("can't vouch for that");

        agent.push(svid(CA, "second", ID, "localhost"), Map.of());

        await().ignoreExceptions()
                .until(() -> client(svid(CA, "peer", ID), CA)
                        .get(port(application))
                        .server()
                        .equals("second"));
        assertThat(JdkClient.send(HttpClient.newBuilder(), peer.uri("localhost")))
                .contains("second");
        // A plain trust store would let each CA vouch for every domain.
        var stores =
                application.getBean(SslBundles.class).getBundle("global-server").getStores();
        assertThat(Collections.list(stores.getTrustStore().aliases())).isEmpty();
    }
}
