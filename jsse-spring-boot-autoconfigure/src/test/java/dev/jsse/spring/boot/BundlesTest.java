package dev.jsse.spring.boot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.testing.Handshake;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestFiles;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLHandshakeException;
import org.junit.jupiter.api.Test;
import org.springframework.boot.ssl.SslBundle;
import org.springframework.boot.ssl.SslBundles;
import org.springframework.context.ApplicationContext;

class BundlesTest extends StarterTest {

    @Test
    void eachSharedContextIsTwoBundlesOrWithNoIdentityOne() {
        global(
                        "ssl.contexts.partner.trust-managers.key-store.resource=" + trust,
                        "ssl.config.server-parameters.client-authentication=require")
                .withPropertyValues(material("ssl.component.netty.ssl-context-parameters"))
                .run(application -> {
                    SslBundles bundles = application.getBean(SslBundles.class);
                    assertThat(bundles.getBundleNames())
                            .containsExactly("global-client", "global-server", "partner-client");
                    SSLContext server = bundles.getBundle("global-server").createSslContext();
                    assertThat(Handshake.between(
                                            bundles.getBundle("global-client").createSslContext(), server)
                                    .clientName())
                            .isEqualTo("server");
                    assertThatThrownBy(() -> Handshake.between(
                                    bundles.getBundle("partner-client").createSslContext(), server))
                            .isInstanceOf(SSLHandshakeException.class);
                });
    }

    @Test
    void managersAndStoresFollowRotationAndHandlersHearOfIt() {
        global("ssl.config.reload.enabled=false").run(application -> {
            SslBundles bundles = application.getBean(SslBundles.class);
            List<SslBundle> updates = new ArrayList<>();
            bundles.addBundleUpdateHandler("global-server", updates::add);
            SslBundle bundle = bundles.getBundle("global-server");
            SSLContext own = SSLContext.getInstance("TLS");
            own.init(bundle.getManagers().getKeyManagers(), bundle.getManagers().getTrustManagers(), null);
            assertThat(Handshake.between(own, PlainJsse.context(SERVER, CA)).serverName())
                    .isEqualTo("server");

            TestFiles.writeKeys(keys, FOREIGN_CA.localhost("next"));
            TestFiles.writeTrust(trust, FOREIGN_CA);
            globalOf(application).reload();
            assertThat(Handshake.between(own, own).serverName()).isEqualTo("next");
            assertThatThrownBy(() -> Handshake.between(own, PlainJsse.context(SERVER, CA)))
                    .isInstanceOf(SSLHandshakeException.class);
            assertThat(Collections.list(bundle.getStores().getKeyStore().aliases()))
                    .containsExactly("next");
            assertThat(updates).hasSize(1);
        });
    }

    @Test
    void aBundleHasOptionsOnlyWhereTheyDifferFromTheJvms() {
        global().run(application -> {
            assertThat(application
                            .getBean(SslBundles.class)
                            .getBundle("global-client")
                            .getOptions()
                            .isSpecified())
                    .isFalse();
            assertThat(application
                            .getBean(SslBundles.class)
                            .getBundle("global-server")
                            .getOptions()
                            .getCiphers())
                    .contains(AES_128)
                    .noneMatch(suite -> suite.endsWith("_SHA"));
        });
        global("ssl.config.secure-socket-protocols=TLSv1.3")
                .run(application -> assertThat(application
                                .getBean(SslBundles.class)
                                .getBundle("global-client")
                                .getOptions()
                                .getEnabledProtocols())
                        .containsExactly("TLSv1.3"));
    }

    @Test
    void aLibraryThatReadsOnlyStoresCannotGetAroundAPin() {
        global().run(application -> assertThat(trustStore(application).size()).isEqualTo(1));
        global("ssl.config.trust-managers.pins=" + SERVER.pin())
                .run(application -> assertThat(trustStore(application).size()).isZero());
    }

    @Test
    void aLibraryThatReadsOnlyStoresCannotGetAroundACrlInTheTrustStore() {
        TestFiles.write(trust, CA.chainPem() + CA.crl(SERVER));
        global().run(application -> {
            assertThat(trustStore(application).size()).isZero();
            SslBundle bundle = application.getBean(SslBundles.class).getBundle("global-client");
            assertThat(Handshake.between(bundle.createSslContext(), PlainJsse.context(CA.localhost("other"), CA))
                            .serverName())
                    .isEqualTo("other");
            assertThatThrownBy(() -> Handshake.between(bundle.createSslContext(), PlainJsse.context(SERVER, CA)))
                    .hasMessageContaining("was revoked");
        });
    }

    @Test
    void aWarningAboutTheManagersDoesNotExcuseTakingTheStores() {
        global(
                        "ssl.config.trust-managers.pins=" + SERVER.pin(),
                        "ssl.config.session-timeout=60",
                        "other.starter.bundle=global-client")
                .run(application -> {
                    SslBundle bundle = application.getBean(SslBundles.class).getBundle("global-client");
                    bundle.getManagers().getKeyManagerFactory();
                    assertThatThrownBy(() -> bundle.getKey())
                            .hasMessageContainingAll("ssl.config.trust-managers", "takes only the stores");
                });
    }

    private static KeyStore trustStore(ApplicationContext application) {
        return application
                .getBean(SslBundles.class)
                .getBundle("global-client")
                .getStores()
                .getTrustStore();
    }
}
