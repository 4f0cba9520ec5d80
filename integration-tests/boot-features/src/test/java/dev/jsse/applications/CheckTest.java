package dev.jsse.applications;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.testing.ForkedJvm;
import dev.jsse.testing.MockCa;
import dev.jsse.testing.TestFiles;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.List;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.context.annotation.Bean;

/** {@code jsse.check} as a pipeline runs it: in a process of its own, judged by its exit code. */
class CheckTest extends ApplicationTest {

    /** The application, whose database is not there. */
    static class Main {

        @Value("${own-trust:none}")
        private String ownTrust;

        public static void main(String[] arguments) {
            shop(Main.class).properties("spring.main.lazy-initialization=false").run(arguments);
            System.exit(42);
        }

        @Bean
        Object database() {
            throw new IllegalStateException("No database");
        }

        @Bean
        X509TrustManager ownTrust() throws Exception {
            System.out.println("Made the trust manager " + ownTrust);
            TrustManagerFactory factory = TrustManagerFactory.getInstance("PKIX");
            factory.init(TestFiles.trustStore("JKS", CA));
            return (X509TrustManager) factory.getTrustManagers()[0];
        }
    }

    @Test
    void itBindsNoPortAndMakesOnlyTheBeansThatAContextNeeds() throws Exception {
        int taken = closing(new ServerSocket(0, 1, InetAddress.getLoopbackAddress()))
                .getLocalPort();
        ForkedJvm result = check(context(
                "ssl.config",
                SERVER,
                TOMCAT,
                "server.port=" + taken,
                "ssl.contexts.partner.trust-managers.trust-manager=#ownTrust",
                "ssl.contexts.partner.client-parameters.hostname-verification=false",
                "own-trust=injected",
                "jsse.check"));

        assertThat(result.output())
                .contains("tomcat: context global", "Made the trust manager injected", "The check passed.")
                .containsPattern("identity +\\d{4}-\\d\\d-\\d\\d to \\d{4}-\\d\\d-\\d\\d +\\d+ days left +'CN=server'")
                .containsPattern("WARN.*ssl.contexts.partner.client-parameters.hostname-verification");
        assertThat(result.exitCode()).isZero();
    }

    @Test
    @Tag("slow")
    void aWrongPasswordFailsIt() throws Exception {
        ForkedJvm result = check(
                "ssl.config.key-managers.key-store.resource=" + TestFiles.writeKeys(folder.resolve("k.p12"), SERVER),
                "ssl.config.key-managers.key-store.password=hunter2",
                "jsse.check=true");

        assertThat(result.output())
                .contains("ssl.config.key-managers.key-store.password")
                .doesNotContain("hunter2");
        assertThat(result.exitCode()).isOne();
    }

    @Test
    @Tag("slow")
    void aConflictFailsIt() throws Exception {
        ForkedJvm result = check(context("ssl.config", SERVER, TOMCAT, "server.ssl.key-store=other.p12", "jsse.check"));

        assertThat(result.output()).contains("server.ssl.*", "both configure");
        assertThat(result.exitCode()).isOne();
    }

    @Test
    @Tag("slow")
    void requireThatNoServerEnforcesFailsIt() throws Exception {
        ForkedJvm plain = check(context("ssl.config", SERVER, REQUIRE, "jsse.check"));
        assertThat(plain.output()).contains("client-authentication", "would serve plain text");
        assertThat(plain.exitCode()).isOne();

        String ownServer = "spring.main.sources=" + PlainServerTest.NettyServer.class.getName();
        assertThat(check(context("ssl.config", SERVER, REQUIRE, PlainServerTest.NETTY, ownServer, "jsse.check"))
                        .exitCode())
                .isZero();
    }

    @Test
    @Tag("slow")
    void theExitCodeIsTheServersVerdictOnTheChosenContext() throws Exception {
        String server = "jsse.check=localhost:" + port(run(shop(), context("ssl.config", SERVER, TOMCAT, REQUIRE)));
        String anonymous = "ssl.contexts.anonymous.trust-managers.key-store.resource=" + folder.resolve("ca.pem");

        ForkedJvm accepted = check(context("ssl.config", ALICE, anonymous, server));
        assertThat(accepted.output()).contains("presented 'CN=alice'", "The check passed.");
        assertThat(accepted.exitCode()).isZero();

        ForkedJvm refused = check(context("ssl.config", ALICE, anonymous, server, "jsse.check-context=anonymous"));
        assertThat(refused.output()).contains("presented no certificate", "The check FAILED.");
        assertThat(refused.exitCode()).isOne();
    }

    @Test
    @Tag("slow")
    void itPassesBeforeAcmeHasACertificateAndContactsNoCa() throws Exception {
        MockCa ca = closing(new MockCa());
        ForkedJvm result = check(
                TOMCAT,
                "ssl.config.acme.domains=shop.test",
                "ssl.config.acme.directory=" + ca.directory(),
                "ssl.config.acme.trust=" + TestFiles.writeTrust(folder.resolve("mock.pem"), MockCa.ROOT),
                "ssl.config.acme.storage=" + folder.resolve("acme"),
                "jsse.check");

        assertThat(result.output()).contains("shop.test", "still to be ordered", "The check passed.");
        assertThat(result.exitCode()).isZero();
        assertThat(ca.requests("")).isEmpty();
        assertThat(folder.resolve("acme")).doesNotExist();
    }

    @Test
    @Tag("slow")
    void withAllClientsItUsesAndNamesTheContextOfTheDestination() throws Exception {
        int port = port(run(shop(), context("ssl.config", SERVER, TOMCAT, REQUIRE)));
        String hosts = "ssl.contexts.shop.hosts=localhost:" + port;
        String flag = "ssl.component.all-clients.ssl-context-parameters-ref=shop";

        ForkedJvm listed = check(context("ssl.contexts.shop", ALICE, hosts, flag, "jsse.check=localhost:" + port));
        assertThat(listed.output()).contains("all-clients chooses the context shop", "presented 'CN=alice'");
        assertThat(listed.exitCode()).isZero();

        ForkedJvm unlisted = check(context("ssl.contexts.shop", ALICE, hosts, flag, "jsse.check=127.0.0.1:" + port));
        assertThat(unlisted.output()).contains("No context lists this destination", "untrusted");
        assertThat(unlisted.exitCode()).isOne();
    }

    private ForkedJvm check(String... properties) throws Exception {
        ForkedJvm jvm = ForkedJvm.run(List.of(), Main.class, arguments(properties));
        assertThat(jvm.output()).doesNotContain("\tat ", "No database");
        return jvm;
    }
}
