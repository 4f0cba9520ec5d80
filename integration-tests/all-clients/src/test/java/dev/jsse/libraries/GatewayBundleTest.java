package dev.jsse.libraries;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.libraries.StandInServer.Visit;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.web.client.HttpServerErrorException;

@Tag("slow")
@ExtendWith(OutputCaptureExtension.class)
class GatewayBundleTest {

    /** The bundle's managers are trust of Gateway's own, so {@code all-clients} adds nothing to them. */
    @Test
    void theSummaryClaimsOnlyTheKeysAndTrust(@TempDir Path folder, CapturedOutput output) throws Exception {
        try (Deployment deployment = new Deployment(folder)) {
            ConfiguredClients.startShop(
                    deployment,
                    "spring.main.lazy-initialization=false",
                    "spring.cloud.gateway.server.webflux.httpclient.ssl.ssl-bundle=global-client");
            StandInServer server = deployment.server(Library.GATEWAY_ROUTE);
            Library.Call call = Library.GATEWAY_ROUTE.client(deployment);

            List<Visit> onExcludedProtocol = server.serve(Deployment.TRUSTED, "TLSv1.2");
            call.run();
            assertThat(onExcludedProtocol).extracting(Visit::client).containsOnly("shop-1");
            server.serve(Deployment.OTHER_CA, "TLSv1.3");
            assertThatThrownBy(call::run).isInstanceOf(HttpServerErrorException.class);
        }
        assertThat(output.getAll())
                .containsPattern("org.springframework.cloud.gateway\\S+ takes no more than the keys and trust,"
                        + " so the context's protocols and suites are NOT")
                .doesNotContain("takes the whole SSLContext", "tcnative is on the class path");
    }
}
