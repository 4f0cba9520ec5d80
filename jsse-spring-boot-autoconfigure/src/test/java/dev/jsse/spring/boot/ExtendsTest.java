package dev.jsse.spring.boot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.jsse.CertificateMaterial;
import dev.jsse.CertificateSource;
import dev.jsse.ClientAuthentication;
import dev.jsse.TlsContext;
import dev.jsse.TlsSide;
import dev.jsse.spring.boot.internal.properties.ContextProperties;
import dev.jsse.spring.boot.internal.properties.SslProperties;
import dev.jsse.testing.CapturedLog;
import dev.jsse.testing.Handshake;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import org.junit.jupiter.api.Test;
import org.springframework.context.ApplicationContext;

class ExtendsTest extends StarterTest {

    private static final String CHILD = "ssl.contexts.child.";
    private static final String EXTENDS = CHILD + "extends=global";

    @Test
    void whatIsNotSetIsInheritedAndDefaultsDoNotReplaceIt() {
        global(
                        "ssl.config.server-parameters.client-authentication=require",
                        "ssl.config.server-parameters.allowed-peers=spiffe://td/web",
                        "ssl.config.cipher-suites=" + AES_128 + "," + AES_256,
                        "ssl.config.secure-socket-protocols=TLSv1.2",
                        "ssl.contexts.the-middle.extends=global",
                        "ssl.contexts.the-middle.server-parameters.session-timeout=60",
                        CHILD + "extends=theMiddle",
                        CHILD + "server-parameters.cipher-suites[0]=" + AES_256)
                .run(application -> {
                    TlsSide server = child(application).server();
                    assertThat(server.clientAuthentication()).isEqualTo(ClientAuthentication.REQUIRE);
                    assertThat(server.protocols()).containsExactly("TLSv1.2");
                    assertThat(server.cipherSuites()).containsExactly(AES_256);
                    TestCertificate web =
                            CA.issue("web").names("spiffe://td/web").build();
                    Handshake.between(PlainJsse.context(web, CA), server.sslContext());
                    assertThatThrownBy(() -> Handshake.between(PlainJsse.context(SERVER, CA), server.sslContext()))
                            .isInstanceOf(SSLException.class);
                });
    }

    @Test
    void aStoreIsReplacedWholeAndAnotherTrustIsNotShared() {
        Path own = TestFiles.write(folder.resolve("own.pem"), SERVER.chainPem() + SERVER.keyPem());
        Path foreign = TestFiles.writeTrust(folder.resolve("foreign.pem"), FOREIGN_CA);
        withVariables(
                        global(
                                CHILD + "key-managers.key-store.resource=" + own,
                                CHILD + "trust-managers.key-store.resource=" + foreign),
                        Map.of("SSL_CONTEXTS_CHILD_EXTENDS", "global"))
                .run(application -> {
                    ContextProperties child =
                            application.getBean(SslProperties.class).contexts().get("child");
                    assertThat(child.parent()).isEqualTo("global");
                    assertThat(child.keyManagers().keyStore().password()).isNull();
                    Handshake.between(
                            child(application).sslContext(), PlainJsse.context(FOREIGN_CA.localhost("a"), CA));
                    assertThatThrownBy(() ->
                                    Handshake.between(child(application).sslContext(), PlainJsse.context(SERVER, CA)))
                            .isInstanceOf(SSLException.class);
                });
    }

    @Test
    void anOwnSourceReplacesTheInheritedStores() {
        CertificateSource source = subscriber -> {
            subscriber.update(keysOf(FOREIGN_CA.localhost("own")).withTrusted(List.of(FOREIGN_CA.certificate())));
            return () -> {};
        };
        global(EXTENDS, CHILD + "key-managers.source=vault", CHILD + "trust-managers.source=vault")
                .withBean("vault", CertificateSource.class, () -> source)
                .run(ExtendsTest::assertOnlyOwnMaterial);
    }

    @Test
    void anOwnStoreReplacesAllInheritedStoresAndTheirKeyPassword() {
        Path own = TestFiles.writeKeys(folder.resolve("own.p12"), FOREIGN_CA.localhost("own"));
        Path parents = TestFiles.write(folder.resolve("parent.pem"), SERVER.chainPem() + SERVER.keyPem());
        runner.withPropertyValues(
                        "ssl.config.key-managers.key-stores[0].resource=" + parents,
                        "ssl.config.key-managers.key-password=the parent's",
                        "ssl.config.trust-managers.key-stores[0].resource=" + trust,
                        EXTENDS,
                        CHILD + "key-managers.key-store.resource=" + own,
                        CHILD + "key-managers.key-store.password=" + TestFiles.PASSWORD,
                        CHILD + "trust-managers.key-store.resource="
                                + TestFiles.writeTrust(folder.resolve("foreign.pem"), FOREIGN_CA))
                .run(ExtendsTest::assertOnlyOwnMaterial);
    }

    @Test
    void furtherStoresAddToTheInheritedOne() {
        Path foreign = TestFiles.writeTrust(folder.resolve("foreign.pem"), FOREIGN_CA);
        global(EXTENDS, CHILD + "trust-managers.key-stores[0].resource=" + foreign)
                .run(application -> {
                    for (TestCertificate server : List.of(SERVER, FOREIGN_CA.localhost("foreign"))) {
                        assertThat(Handshake.between(child(application).sslContext(), PlainJsse.context(server))
                                        .serverName())
                                .isEqualTo(TestFiles.commonName(server.certificate()));
                    }
                });
    }

    @Test
    void aStricterValueWinsInAnySpelling() {
        withVariables(
                        global(
                                "ssl.config.server-parameters.client-authentication=want",
                                "ssl.config.client-parameters.hostname-verification=false",
                                EXTENDS,
                                CHILD + "clientParameters.hostnameVerification=true"),
                        Map.of("SSL_CONTEXTS_CHILD_SERVER_PARAMETERS_CLIENT_AUTHENTICATION", "require"))
                .run(application -> {
                    assertThat(child(application).server().clientAuthentication())
                            .isEqualTo(ClientAuthentication.REQUIRE);
                    SSLContext elsewhere =
                            PlainJsse.context(CA.issue("a").names("a.test").build());
                    Handshake.between(globalOf(application).sslContext(), elsewhere);
                    assertThatThrownBy(
                                    () -> Handshake.between(child(application).sslContext(), elsewhere))
                            .isInstanceOf(SSLException.class);
                });
    }

    @Test
    void hostsAreNotInherited() {
        global("ssl.config.hosts=shop.test", "ssl.component.all-clients" + FLAG + "=true", EXTENDS)
                .run(application -> assertThat(application
                                .getBean(SslProperties.class)
                                .contexts()
                                .get("child")
                                .hosts())
                        .isNull());
    }

    @Test
    void anInheritedSourceHasOneSubscriberAndIsReportedOnce() {
        List<CertificateSource.Subscriber> subscribers = new CopyOnWriteArrayList<>();
        CertificateSource source = subscriber -> {
            subscribers.add(subscriber);
            subscriber.update(keysOf(SERVER));
            return () -> {};
        };
        runner.withBean("vault", CertificateSource.class, () -> source)
                .withPropertyValues("ssl.config.key-managers.source=vault", EXTENDS)
                .run(application -> {
                    assertThat(subscribers).hasSize(1);
                    subscribers.get(0).update(keysOf(FOREIGN_CA.localhost("next")));
                    await().pollInterval(Duration.ofMillis(20))
                            .ignoreExceptions()
                            .untilAsserted(() -> Handshake.between(
                                    PlainJsse.context(null, FOREIGN_CA),
                                    child(application).server().sslContext()));
                    MeterRegistry meters = new SimpleMeterRegistry();
                    application.getBean(MeterBinder.class).bindTo(meters);
                    assertThat(meters.get("tls.source.failing").gauges()).hasSize(1);
                });
    }

    @Test
    void inheritedMaterialRotatesAndIsReportedOnce() {
        TestFiles.writeKeys(
                keys,
                CA.issue("server")
                        .names("localhost")
                        .valid(Duration.ofDays(-80), Duration.ofDays(2))
                        .build());
        try (CapturedLog log = new CapturedLog()) {
            global(EXTENDS, "ssl.config.reload.interval=20ms").run(application -> {
                assertThat(log.warnings()).singleElement().asString().contains("ssl.config.", "expires soon");
                MeterRegistry meters = new SimpleMeterRegistry();
                application.getBean(MeterBinder.class).bindTo(meters);

                TestFiles.writeKeys(keys, FOREIGN_CA.localhost("next"));
                TestFiles.writeTrust(trust, FOREIGN_CA);
                await().pollInterval(Duration.ofMillis(20)).ignoreExceptions().untilAsserted(() -> {
                    Handshake.between(
                            PlainJsse.context(null, FOREIGN_CA),
                            child(application).server().sslContext());
                    Handshake.between(
                            child(application).client().sslContext(), PlainJsse.context(FOREIGN_CA.localhost("a"), CA));
                });
                assertThat(meters.get("tls.certificate.expiry").gauges())
                        .extracting(gauge -> gauge.getId().getTag("context"))
                        .containsOnly("global");
            });
        }
    }

    @Test
    void aReloadOfTheChildReadsTheInheritedFiles() {
        global(EXTENDS, "ssl.config.reload.enabled=false").run(application -> {
            assertThat(child(application).reload()).isFalse();
            TestFiles.writeKeys(keys, FOREIGN_CA.localhost("next"));
            assertThat(child(application).reload()).isTrue();
            Handshake.between(
                    PlainJsse.context(null, FOREIGN_CA),
                    child(application).server().sslContext());
        });
    }

    @Test
    void aParentThatCannotBeExtendedStopsStartUp() {
        assertStops(global(CHILD + "extends=nobody"), CHILD + "extends", "'nobody'");
        assertStops(global(CHILD + "extends="), CHILD + "extends", "''");
        assertStops(runner.withPropertyValues(EXTENDS), CHILD + "extends", "'global'");
        assertStops(global(CHILD + "extends=child"), CHILD + "extends", "extend each other");
        assertStops(global(EXTENDS, "ssl.config.extends=child"), "ssl.config.extends", "can't extend");
    }

    private static void assertOnlyOwnMaterial(ApplicationContext application) throws SSLException {
        TlsContext child = child(application);
        assertThat(Handshake.between(
                                PlainJsse.context(null, CA, FOREIGN_CA),
                                child.server().sslContext())
                        .serverName())
                .isEqualTo("own");
        Handshake.between(child.sslContext(), PlainJsse.context(FOREIGN_CA.localhost("a")));
        assertThatThrownBy(() -> Handshake.between(child.sslContext(), PlainJsse.context(SERVER)))
                .isInstanceOf(SSLException.class);
    }

    private static CertificateMaterial keysOf(TestCertificate identity) {
        return CertificateMaterial.empty().withKey("key", identity.keys().getPrivate(), identity.chain());
    }

    private static TlsContext child(ApplicationContext application) {
        return application.getBean(TlsContexts.class).named("child").orElseThrow();
    }
}
