package dev.jsse.sources;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.jsse.TlsContext;
import dev.jsse.testing.Handshake;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import java.security.KeyStore;
import java.time.Duration;
import java.util.List;
import javax.net.ssl.SSLException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.ssl.SslBundle;
import org.springframework.boot.ssl.SslBundleRegistry;
import org.springframework.boot.ssl.SslStoreBundle;
import org.springframework.boot.ssl.jks.JksSslStoreBundle;
import org.springframework.boot.ssl.jks.JksSslStoreDetails;
import org.springframework.boot.ssl.pem.PemSslStoreBundle;
import org.springframework.boot.ssl.pem.PemSslStoreDetails;

class BundleSourceTest extends SourceTest {

    private static final TestCertificate NEXT_CA = TestCertificate.ca("Next CA");
    private static final TestCertificate NEXT = NEXT_CA.localhost("next");
    private static final String KEYS = "ssl.config.key-managers.bundle=web";
    private static final String TRUST = "ssl.config.trust-managers.bundle=web";
    private static final String PEM = "spring.ssl.bundle.pem.web.";
    private static final String JKS = "spring.ssl.bundle.jks.web.";
    private static final String QUICK = "spring.ssl.bundle.watch.file.quiet-period=100ms";

    @Test
    void tomcatAndAClientFollowAPemBundleAndTheReportsNameIt() throws Exception {
        var application = run(withPem(shop()), KEYS, TRUST, TOMCAT, REQUIRE, QUICK, PEM + "reload-on-update=true");
        int port = port(application);
        assertThat(client(SERVER, CA).get(port).server()).isEqualTo("server");
        client(NEXT, CA).assertRefused(port);

        writePem(NEXT);

        await().ignoreExceptions()
                .until(() -> client(NEXT, NEXT_CA).get(port).server().equals("next"));
        client(SERVER, NEXT_CA).assertRefused(port);
        assertClientIsOnNext(global(application));
        assertThat(client(NEXT, NEXT_CA).path("/actuator/tls").response(port))
                .contains("\"name\":\"bundle web\"", "\"gives\":[\"identity\",\"trust\"]");

        application.getBean(SslBundleRegistry.class).updateBundle("web", SslBundle.of(SslStoreBundle.NONE));

        await().untilAsserted(() -> assertThat(
                        client(NEXT, NEXT_CA).path("/actuator/health").response(port))
                .contains("failingReloads", "The source 'bundle web' has failed", "has no key store"));
        assertThat(client(NEXT, NEXT_CA)
                        .path("/actuator/metrics/tls.source.failing")
                        .response(port))
                .contains("bundle web", "\"value\":1.0");
    }

    @Test
    void aJksBundleIsFollowedWithItsPasswordAndAlias() throws Exception {
        TestCertificate unused = CA.localhost("another");
        TestFiles.write(folder.resolve("keys.jks"), TestFiles.keyStore("JKS", "key secret", unused, SERVER));
        TestFiles.write(folder.resolve("trust.jks"), TestFiles.trustStore("JKS", CA));
        TlsContext tls = global(run(
                bare(),
                KEYS,
                TRUST,
                QUICK,
                JKS + "reload-on-update=true",
                JKS + "key.alias=server",
                JKS + "key.password=key secret",
                JKS + "keystore.location=" + folder.resolve("keys.jks"),
                JKS + "keystore.password=" + TestFiles.PASSWORD,
                JKS + "truststore.location=" + folder.resolve("trust.jks"),
                JKS + "truststore.password=" + TestFiles.PASSWORD));
        assertThat(Handshake.between(tls.client().sslContext(), tls.server().sslContext())
                        .serverName())
                .isEqualTo("server");

        TestFiles.write(
                folder.resolve("keys.jks"), TestFiles.keyStore("JKS", "key secret", NEXT_CA.localhost("server")));
        TestFiles.write(folder.resolve("trust.jks"), TestFiles.trustStore("JKS", NEXT_CA));

        await().ignoreExceptions().atMost(Duration.ofSeconds(30)).untilAsserted(() -> {
            Handshake.between(PlainJsse.context(null, NEXT_CA), tls.server().sslContext());
            assertClientIsOnNext(tls);
        });
    }

    @Test
    void aTruncatedTrustFileKeepsItsCaButAStoreWithNoEntryWithdrawsIt() throws Exception {
        // Boot's metrics would fail on the truncated file first, and the update would not reach the source.
        var application = run(
                withPem(bare()),
                TRUST,
                "spring.autoconfigure.exclude="
                        + "org.springframework.boot.micrometer.metrics.autoconfigure.ssl.SslMetricsAutoConfiguration,"
                        + "org.springframework.boot.actuate.autoconfigure.ssl.SslObservabilityAutoConfiguration");
        TlsContext tls = global(application);
        SslBundleRegistry bundles = application.getBean(SslBundleRegistry.class);
        String truncated =
                TestFiles.write(folder.resolve("truncated"), "").toUri().toString();
        for (SslStoreBundle stores : List.of(
                new PemSslStoreBundle(null, PemSslStoreDetails.forCertificate(truncated)),
                new JksSslStoreBundle(null, JksSslStoreDetails.forLocation(truncated)))) {
            bundles.updateBundle("web", SslBundle.of(stores));
            assertThatThrownBy(tls::reload).hasMessageContaining("The source 'bundle web' has failed");
            Handshake.between(tls.client().sslContext(), PlainJsse.context(SERVER));
        }

        KeyStore empty = KeyStore.getInstance("PKCS12");
        empty.load(null, null);
        bundles.updateBundle("web", SslBundle.of(SslStoreBundle.of(null, null, empty)));
        tls.reload();

        assertThatThrownBy(() -> Handshake.between(tls.client().sslContext(), PlainJsse.context(SERVER)))
                .hasMessageContaining("has no trusted certificate");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            ssl.config.key-managers.bundle=none                  | There is no SSL bundle named 'none'
            ssl.config.key-managers.bundle=cas                   | bundle: The bundle 'cas' has no key store
            ssl.config.trust-managers.bundle=global-client       | 'global-client' is one that a context offers
            ssl.contexts.own.trust-managers.bundle=own-client    | 'own-client' is one that a context offers
            ssl.config.key-managers.source=none                  | There is no CertificateSource bean named 'none'
            spring.ssl.bundle.pem.web.options.enabled-protocols=TLSv1.3 | Set ssl.config.secure-socket-protocols too
            spring.ssl.bundle.pem.web.options.ciphers=TLS_AES_128_GCM_SHA256 | Set ssl.config.cipher-suites too
            """)
    void aMistakeStopsStartUpByName(String property, String message) {
        SpringApplicationBuilder application = withPem(bare())
                .properties(KEYS, "spring.ssl.bundle.pem.cas.truststore.certificate=" + folder.resolve("ca.crt"));
        assertThatThrownBy(() -> run(application, property)).hasStackTraceContaining(message);
    }

    @Test
    void aBundlesProtocolsMayBeRepeatedInTheContext() throws Exception {
        TlsContext tls = global(run(
                withPem(bare()),
                KEYS,
                PEM + "options.enabled-protocols=TLSv1.2",
                "ssl.config.secure-socket-protocols=TLSv1.2"));
        assertThat(Handshake.between(PlainJsse.context(null, CA), tls.server().sslContext())
                        .protocol())
                .isEqualTo("TLSv1.2");
    }

    private static void assertClientIsOnNext(TlsContext tls) throws SSLException {
        Handshake.between(tls.client().sslContext(), PlainJsse.context(NEXT));
        assertThatThrownBy(() -> Handshake.between(tls.client().sslContext(), PlainJsse.context(SERVER)))
                .isInstanceOf(SSLException.class);
    }

    private SpringApplicationBuilder withPem(SpringApplicationBuilder application) {
        writePem(SERVER);
        return application.properties(
                PEM + "keystore.certificate=" + folder.resolve("tls.crt"),
                PEM + "keystore.private-key=" + folder.resolve("tls.key"),
                PEM + "truststore.certificate=" + folder.resolve("ca.crt"));
    }

    private void writePem(TestCertificate identity) {
        TestFiles.write(folder.resolve("tls.crt"), identity.chainPem());
        TestFiles.write(folder.resolve("tls.key"), identity.keyPem());
        TestFiles.write(folder.resolve("ca.crt"), identity.issuer().chainPem());
    }
}
