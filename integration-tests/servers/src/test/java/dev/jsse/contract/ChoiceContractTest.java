package dev.jsse.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.HandshakeFailure.Reason;
import dev.jsse.spring.boot.undertow.UndertowHttps;
import dev.jsse.spring.boot.undertow.UndertowListener;
import dev.jsse.testing.Failures;
import dev.jsse.testing.HttpsProbe;
import java.io.IOException;

/** Which context a server and its management port get. */
class ChoiceContractTest extends ServerContract {

    private static final String HEALTH = "/actuator/health";

    @EachServerVariant
    void aLocalContextBeatsTheGlobalOneAndInheritsNothing(ServerVariant pair) throws IOException {
        requireClientCertificates();
        identity(pair.component() + ".ssl-context-parameters.key-managers.key-store", CA.localhost("local"));
        try (RunningServer server = start(pair)) {
            assertThat(client(null).get(server.port()).server()).isEqualTo("local");
        }
    }

    @EachServerVariant
    void withTheFlagOffNothingChanges(ServerVariant pair) throws IOException {
        properties.put(pair.flag(), false);
        try (RunningServer server = RunningServer.start(pair, properties)) {
            assertThat(server.application().getBeanNamesForType(UndertowListener.class))
                    .isEmpty();
            assertThat(server.application().getBeanNamesForType(UndertowHttps.class))
                    .isEmpty();
            if (!pair.isListener()) {
                assertThat(HttpsProbe.plainText(server.port(), "/peer"))
                        .contains(" 200")
                        .contains(PeerApplication.NOBODY);
            }
        }
    }

    @EachServerVariant
    void aContextWithNoIdentityStopsTheServer(ServerVariant pair) {
        properties.keySet().removeIf(key -> key.contains("key-managers"));
        assertThatThrownBy(() -> start(pair))
                .rootCause()
                .hasMessageContainingAll("ssl.config.key-managers", "no identity");
    }

    @EachServerVariant
    void theFlagOfAMissingServerStopsStartUp(ServerVariant pair) {
        String missing = pair.server().equals("undertow") ? "tomcat" : "undertow";
        properties.put("ssl.component." + missing + ".use-global-ssl-context-parameters", true);
        assertThatThrownBy(() -> start(pair))
                .rootCause()
                .hasMessageContainingAll("ssl.component." + missing, "not on the class path");
    }

    @EachEmbeddedVariant
    void bootsOwnKeysBesideTheFlagStopStartUp(ServerVariant pair) {
        properties.put("server.ssl.key-store", keys.toString());
        assertThatThrownBy(() -> start(pair)).rootCause().hasMessageContainingAll(pair.component(), "server.ssl.*");
    }

    @EachEmbeddedVariant
    void ourServerBundleCarriesTheWholeContext(ServerVariant pair) throws IOException {
        requireClientCertificates();
        properties.put("server.ssl.bundle", "global-server");
        try (RunningServer server = RunningServer.start(pair, properties)) {
            Failures failures = FailedHandshakes.of(server);
            assertThat(client(ALICE).get(server.port()).body()).isEqualTo("alice");
            client(null).assertRefused(server.port());
            failures.next(Reason.NO_CERTIFICATE);
        }
    }

    @EachEmbeddedVariant
    void theManagementPortGetsTheMainContext(ServerVariant pair) throws IOException {
        requireClientCertificates();
        properties.put("spring.main.lazy-initialization", false);
        try (RunningServer server = startWithManagementPort(pair)) {
            Failures failures = FailedHandshakes.of(server);
            assertThat(client(ALICE).path(HEALTH).get(server.managementPort()).body())
                    .contains("UP");
            client(null).path(HEALTH).assertRefused(server.managementPort());
            failures.next(Reason.NO_CERTIFICATE);
            client(MALLORY).path(HEALTH).assertRefused(server.managementPort());
            failures.next(Reason.UNTRUSTED);
            HttpsProbe.assertNoPlainText(server.managementPort(), HEALTH);
            failures.next(Reason.NOT_TLS);
        }
    }

    @EachEmbeddedVariant
    void theManagementPortCanHaveItsOwnContext(ServerVariant pair) throws IOException {
        requireClientCertificates();
        identity("ssl.contexts.ops.key-managers.key-store", CA.localhost("ops"));
        properties.put("ssl.component.management.ssl-context-parameters-ref", "ops");
        try (RunningServer server = startWithManagementPort(pair)) {
            Failures failures = FailedHandshakes.of(server);
            assertThat(client(null).path(HEALTH).get(server.managementPort()).server())
                    .isEqualTo("ops");
            client(null).assertRefused(server.port());
            failures.next(Reason.NO_CERTIFICATE);
        }
    }

    @EachEmbeddedVariant
    void theManagementPortIsPlainOnlyWhenAsked(ServerVariant pair) throws IOException {
        properties.put("management.server.ssl.enabled", false);
        try (RunningServer server = startWithManagementPort(pair)) {
            assertThat(HttpsProbe.plainText(server.managementPort(), HEALTH)).contains("UP");
            assertThat(client(null).get(server.port()).server()).isEqualTo("server");
        }
    }

    private RunningServer startWithManagementPort(ServerVariant pair) {
        properties.put("management.server.port", 0);
        properties.put("management.server.address", "127.0.0.1");
        return start(pair);
    }
}
