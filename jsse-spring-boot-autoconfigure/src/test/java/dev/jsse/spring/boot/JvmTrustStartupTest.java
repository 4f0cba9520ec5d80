package dev.jsse.spring.boot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.testing.Handshake;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestFiles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;
import org.springframework.boot.ssl.SslBundles;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;

/** An application whose context has no trust store, and so has the JVM's. */
@Isolated
class JvmTrustStartupTest extends StarterTest {

    private static final String AUTHENTICATION = "ssl.config.server-parameters.client-authentication";

    @Test
    void clientAuthenticationStopsStartUpUnlessTheJvmsCasWereChosen() {
        ApplicationContextRunner requiring = keysOnly().withPropertyValues(AUTHENTICATION + "=require");
        assertStops(requiring, AUTHENTICATION, "any public CA", "include-default-trust");
        requiring
                .withPropertyValues("ssl.config.trust-managers.include-default-trust=true")
                .run(application -> assertThat(application).hasNotFailed());
    }

    @Test
    void aMissingStoreStopsOnlyWhatWouldUseIt() {
        ApplicationContextRunner missing = keysOnly()
                .withSystemProperties("javax.net.ssl.trustStore=" + folder.resolve("missing.p12"))
                .withPropertyValues("ssl.component.netty" + FLAG + "=true");
        assertStops(missing.withPropertyValues(AUTHENTICATION + "=want"), "ssl.config.trust-managers", "missing.p12");
        missing.run(application -> {
            assertThat(Handshake.between(
                                    PlainJsse.context(null, CA),
                                    globalOf(application).server().sslContext())
                            .serverName())
                    .isEqualTo("server");
            assertThatThrownBy(() -> application.getBean("nettyClientSslContext"))
                    .hasStackTraceContaining("missing.p12");
            assertThat(application
                            .getBean(SslBundles.class)
                            .getBundle("global-client")
                            .getStores()
                            .getTrustStore()
                            .size())
                    .isZero();
        });
    }

    private ApplicationContextRunner keysOnly() {
        return runner.withPropertyValues(
                "ssl.config.key-managers.key-store.resource=" + keys,
                "ssl.config.key-managers.key-store.password=" + TestFiles.PASSWORD);
    }
}
