package dev.jsse.applications;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.jsse.spring.boot.TlsContexts;
import dev.jsse.testing.Handshake;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestCertificate;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.ssl.SslBundles;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;

@ExtendWith(OutputCaptureExtension.class)
class ChildContextTest extends ApplicationTest {

    private static final TestCertificate CHILD = CA.localhost("child");

    private ConfigurableApplicationContext parent;

    @BeforeEach
    void startParent() {
        parent = run(
                withNoServer(),
                context(
                        "ssl.config",
                        SERVER,
                        "ssl.config.reload.interval=100ms",
                        "spring.ssl.bundle.pem.boots.truststore.certificate=" + folder.resolve("ca.pem")));
    }

    @Test
    void aChildKeepsToItsOwnConfiguration() throws Exception {
        ApplicationContext child = child(context("ssl.config", CHILD, TOMCAT, REQUIRE));

        assertThat(client(ALICE).get(port(child)).server()).isEqualTo("child");
        client(null).assertRefused(port(child));
        assertThat(shownByBundle(child)).isEqualTo("child");
        assertThat(shownByBundle(parent)).isEqualTo("server");
        assertThat(child.getBean(SslBundles.class).getBundle("boots"))
                .isSameAs(parent.getBean(SslBundles.class).getBundle("boots"));
    }

    @Test
    void aChildWithNoneSharesItsParentsAndLeavesItRotating() throws Exception {
        ConfigurableApplicationContext child = child(TOMCAT);
        assertThat(client(null).get(port(child)).server()).isEqualTo("server");
        assertThat(child.getBean(TlsContexts.class).global())
                .isEqualTo(parent.getBean(TlsContexts.class).global());

        List<String> told = new CopyOnWriteArrayList<>();
        child.getBean(SslBundles.class).addBundleUpdateHandler("global-server", bundle -> told.add("closed child"));
        child.close();
        // Listeners are told in turn, so this one comes last.
        run(withNoServer().parent(parent))
                .getBean(SslBundles.class)
                .addBundleUpdateHandler("global-server", bundle -> told.add("open child"));
        write("server", CA.localhost("renewed"));
        await().pollInterval(Duration.ofMillis(20)).until(() -> told.contains("open child"));

        assertThat(shownByBundle(parent)).isEqualTo("renewed");
        assertThat(told).containsExactly("open child");
    }

    @Test
    void aChildIsToldThatItsParentsClientsAreOutOfReach(CapturedOutput output) {
        String warning = "ssl.component.irc does not configure any client that the parent context has made";
        run(withNoServer().parent(parent));
        assertThat(output).doesNotContain(warning);
        run(withNoServer().parent(parent), "ssl.component.irc.use-global-ssl-context-parameters=true");
        assertThat(output).contains(warning);
    }

    private ConfigurableApplicationContext child(String... properties) {
        return run(shop().parent(parent), properties);
    }

    private static String shownByBundle(ApplicationContext application) throws Exception {
        return Handshake.between(
                        PlainJsse.context(ALICE, CA),
                        application
                                .getBean(SslBundles.class)
                                .getBundle("global-server")
                                .createSslContext())
                .serverName();
    }
}
