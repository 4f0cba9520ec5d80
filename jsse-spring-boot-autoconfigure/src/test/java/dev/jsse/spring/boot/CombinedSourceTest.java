package dev.jsse.spring.boot;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.jsse.TlsContext;
import dev.jsse.internal.LoggedWarnings;
import dev.jsse.spring.boot.internal.check.ConfigurationCheck;
import dev.jsse.testing.Handshake;
import dev.jsse.testing.JdkClient;
import dev.jsse.testing.ObservingServer;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.net.http.HttpClient;
import javax.net.ssl.SSLException;
import org.junit.jupiter.api.Test;
import org.springframework.boot.autoconfigure.ssl.SslBundleRegistrar;
import org.springframework.boot.ssl.SslBundle;
import org.springframework.boot.ssl.SslBundleRegistry;
import org.springframework.boot.ssl.SslOptions;
import org.springframework.boot.ssl.SslStoreBundle;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.ApplicationContext;

/** A certificate source together with the check, with routes by host, and with inheritance. */
class CombinedSourceTest extends StarterTest {

    private static final TestCertificate NEXT = FOREIGN_CA.localhost("next");

    @Test
    void theCheckNamesTheSourceAndConnectsWithItsMaterial() throws Exception {
        try (ObservingServer ours = ObservingServer.of(SERVER, CA);
                ObservingServer foreign = ObservingServer.of(NEXT, CA)) {
            fromBundle("ssl.config", CA.localhost("alice")).run(application -> {
                assertThat(check(application, "localhost:" + ours.port()))
                        .contains("bundle web", "presented 'CN=alice'", "The check passed.");
                assertThat(check(application, "localhost:" + foreign.port()))
                        .contains("untrusted", "The check FAILED.");
            });
        }
    }

    @Test
    void theCheckFailsForASourcesExpiredCertificate() {
        fromBundle("ssl.config", CA.issue("old").expired().build())
                .run(application -> assertThat(check(application, ""))
                        .contains("'CN=old' of the context global has expired", "The check FAILED."));
    }

    @Test
    void allClientsFollowsASourceForItsHostsAlone() throws Exception {
        try (ObservingServer listed = ObservingServer.of(SERVER, CA);
                ObservingServer unlisted = ObservingServer.of(SERVER, CA);
                ObservingServer next = ObservingServer.of(NEXT, FOREIGN_CA)) {
            fromBundle("ssl.contexts.shop", CA.localhost("alice"))
                    .withPropertyValues(
                            "ssl.contexts.shop.hosts=localhost:" + listed.port() + ",localhost:" + next.port(),
                            "ssl.component.all-clients.ssl-context-parameters-ref=shop")
                    .run(application -> {
                        assertThat(call(listed)).contains("alice");
                        assertThatThrownBy(() -> call(unlisted)).isInstanceOf(SSLException.class);
                        assertThatThrownBy(() -> call(next)).isInstanceOf(SSLException.class);

                        update(application, FOREIGN_CA.localhost("bob"));

                        await().ignoreExceptions().until(() -> call(next).contains("bob"));
                        assertThatThrownBy(() -> call(listed)).isInstanceOf(SSLException.class);
                    });
        }
    }

    @Test
    void aContextFollowsTheSourceThatItInheritsWithItsOwnSettings() {
        fromBundle("ssl.config", SERVER)
                .withPropertyValues(
                        "ssl.contexts.strict.extends=global",
                        "ssl.contexts.strict.server-parameters.client-authentication=require")
                .run(application -> {
                    TlsContext strict = application
                            .getBean(TlsContexts.class)
                            .named("strict")
                            .orElseThrow();
                    assertThat(serverName(strict, SERVER)).isEqualTo("server");
                    assertThatThrownBy(() -> serverName(strict, NEXT)).isInstanceOf(SSLException.class);

                    update(application, NEXT);

                    await().ignoreExceptions()
                            .until(() -> serverName(strict, NEXT).equals("next")
                                    && serverName(globalOf(application), null).equals("next"));
                    assertThatThrownBy(() -> serverName(strict, SERVER)).isInstanceOf(SSLException.class);
                });
    }

    @Test
    void anInheritedSourceIsCheckedAgainstTheProtocolsOfEachContext() {
        SslBundle limited =
                SslBundle.of(bundle(SERVER).getStores(), null, SslOptions.of(null, new String[] {"TLSv1.3"}));
        LoggedWarnings.drain();
        runner.withBean(SslBundleRegistrar.class, () -> registry -> registry.registerBundle("web", limited))
                .withPropertyValues(
                        "jsse.check-strict=true",
                        "ssl.config.key-managers.bundle=web",
                        "ssl.config.secure-socket-protocols=TLSv1.3",
                        "ssl.contexts.old.extends=global",
                        "ssl.contexts.old.secure-socket-protocols=TLSv1.2")
                .run(application -> assertThat(check(application, ""))
                        .contains("jsse.check-strict: ssl.contexts.old.key-managers.bundle", "allows only")
                        .doesNotContain("jsse.check-strict: ssl.config."));
    }

    private ApplicationContextRunner fromBundle(String context, TestCertificate identity) {
        return runner.withBean(
                        SslBundleRegistrar.class, () -> registry -> registry.registerBundle("web", bundle(identity)))
                .withPropertyValues(context + ".key-managers.bundle=web", context + ".trust-managers.bundle=web");
    }

    /** It trusts the identity's issuer. */
    private static SslBundle bundle(TestCertificate identity) {
        return SslBundle.of(SslStoreBundle.of(
                TestFiles.keyStore("JKS", TestFiles.PASSWORD, identity),
                TestFiles.PASSWORD,
                TestFiles.trustStore("JKS", identity.issuer())));
    }

    private static void update(ApplicationContext application, TestCertificate identity) {
        application.getBean(SslBundleRegistry.class).updateBundle("web", bundle(identity));
    }

    private static String call(ObservingServer server) throws Exception {
        return JdkClient.send(HttpClient.newBuilder(), server.uri("localhost"));
    }

    private static String serverName(TlsContext server, TestCertificate client) throws SSLException {
        return Handshake.between(
                        PlainJsse.context(client, CA, FOREIGN_CA),
                        server.server().sslContext())
                .serverName();
    }

    private static String check(ApplicationContext application, String server) {
        ByteArrayOutputStream output = new ByteArrayOutputStream();
        new ConfigurationCheck(application, server).run(new PrintStream(output, true, UTF_8));
        return output.toString(UTF_8);
    }
}
