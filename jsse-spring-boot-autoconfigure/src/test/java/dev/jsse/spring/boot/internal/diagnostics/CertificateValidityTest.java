package dev.jsse.spring.boot.internal.diagnostics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.spring.boot.TlsContexts;
import dev.jsse.spring.boot.internal.contexts.ContextRegistry;
import dev.jsse.testing.CapturedLog;
import dev.jsse.testing.Handshake;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import java.nio.file.Path;
import javax.net.ssl.SSLException;
import org.bouncycastle.asn1.x509.KeyPurposeId;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.autoconfigure.ssl.SslAutoConfiguration;
import org.springframework.boot.context.annotation.ImportCandidates;
import org.springframework.boot.ssl.SslBundles;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.ApplicationContext;
import org.springframework.test.util.ReflectionTestUtils;
import org.springframework.util.ClassUtils;

/** Health and warnings speak of what a peer would really refuse. */
class CertificateValidityTest {

    private static final TestCertificate CA = TestCertificate.ca("Our CA");
    private static final TestCertificate BRANCH = CA.issue("Branch").ca().build();
    private static final TestCertificate LEAF = BRANCH.localhost("leaf");
    private static final TestCertificate OLD =
            BRANCH.issue("old").names("localhost").expired().build();

    @Test
    void anExpiredCrossCertificateThatNobodyNeedsLeavesHealthUp() {
        TestCertificate cross = TestCertificate.ca("Elder")
                .issue("Our CA")
                .ca()
                .keys(CA.keys())
                .expired()
                .build();
        serving(pem(LEAF) + cross.chainPem()).run(application -> {
            assertThat(health(application).isUp()).isTrue();
            assertThat(served(application)).isEqualTo("leaf");
        });
    }

    @Test
    void anExpiredIssuerIsDown() {
        TestCertificate former =
                CA.issue("Branch").ca().keys(BRANCH.keys()).expired().build();
        serving(pem(new TestCertificate(LEAF.keys(), LEAF.certificate(), former)))
                .run(application -> {
                    assertThat(health(application).isUp()).isFalse();
                    assertThatThrownBy(() -> served(application)).hasMessageContaining("validity");
                });
    }

    @Test
    void anExpiredKeyIsDownOnlyWithoutASuccessor() {
        serving(pem(OLD) + pem(LEAF)).run(application -> {
            assertThat(health(application).isUp()).isTrue();
            assertThat(health(application).details()).containsOnlyKeys("unusedIdentities");
            assertThat(served(application)).isEqualTo("leaf");
        });
        serving(pem(OLD) + pem(BRANCH.issue("other").names("other.test").build()))
                .run(application -> assertThat(health(application).isUp()).isFalse());
    }

    @Test
    void aServersCertificateIsAWarningOnlyWithAClientComponent() {
        ApplicationContextRunner web = serving(pem(BRANCH.issue("web")
                .names("localhost")
                .usage(KeyPurposeId.id_kp_serverAuth)
                .build()));
        try (CapturedLog log = new CapturedLog()) {
            web.run(application -> {
                assertThat(served(application)).isEqualTo("web");
                assertThat(health(application).isUp()).isTrue();
                application.getBean(SslBundles.class).getBundle("global-server").getStores();
            });
            assertThat(log.warnings()).noneMatch(warning -> warning.contains("clientAuth"));
            web.withPropertyValues("ssl.component.http.use-global-ssl-context-parameters=true")
                    .run(application -> assertThat(application).hasNotFailed());
            assertThat(log.warnings()).anyMatch(warning -> warning.contains("lacks clientAuth"));
        }
    }

    @Test
    void aStalledPollerIsADetailAndLeavesHealthUp(@TempDir Path folder) {
        serving(TestFiles.write(folder.resolve("leaf.pem"), pem(LEAF)).toString())
                .run(application -> {
                    assertThat(health(application).details()).isEmpty();

                    // In place of waiting for two minutes.
                    ReflectionTestUtils.setField(
                            application
                                    .getBean(ContextRegistry.class)
                                    .get("global")
                                    .reloader()
                                    .heartbeat(),
                            "limitNanos",
                            1L);

                    assertThat(health(application).details()).containsOnlyKeys("stalledWatches");
                    assertThat(health(application).isUp()).isTrue();
                });
    }

    private static ApplicationContextRunner serving(String pem) {
        Class<?>[] ours = ImportCandidates.load(AutoConfiguration.class, null).getCandidates().stream()
                .filter(name -> name.startsWith("dev.jsse.") && ClassUtils.isPresent(name, null))
                .map(name -> ClassUtils.resolveClassName(name, null))
                .toArray(Class<?>[]::new);
        return new ApplicationContextRunner()
                .withConfiguration(AutoConfigurations.of(SslAutoConfiguration.class))
                .withConfiguration(AutoConfigurations.of(ours))
                .withPropertyValues(
                        "ssl.config.key-managers.key-store.resource=" + pem,
                        "ssl.config.trust-managers.key-store.resource=" + CA.chainPem());
    }

    private static String pem(TestCertificate identity) {
        return identity.keyPem() + identity.chainPem();
    }

    private static HealthCheck.Result health(ApplicationContext application) {
        return new HealthCheck(application.getBean(ContextRegistry.class), null).check();
    }

    private static String served(ApplicationContext application) throws SSLException {
        return Handshake.nameServedTo(
                PlainJsse.context(null, CA),
                application.getBean(TlsContexts.class).global().orElseThrow());
    }
}
