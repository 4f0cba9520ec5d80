package dev.jsse;

import static dev.jsse.Fixtures.CA;
import static dev.jsse.Fixtures.FOREIGN_CA;
import static dev.jsse.Fixtures.SERVER;
import static dev.jsse.Fixtures.TLS_1_2;
import static dev.jsse.Fixtures.assertError;
import static dev.jsse.Fixtures.client;
import static dev.jsse.Fixtures.demanding;
import static dev.jsse.Fixtures.engine;
import static dev.jsse.Fixtures.filter;
import static dev.jsse.Fixtures.plainServer;
import static dev.jsse.Fixtures.refusal;
import static dev.jsse.Fixtures.served;
import static dev.jsse.Fixtures.server;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.testing.CapturedLog;
import dev.jsse.testing.Handshake;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.regex.Pattern;
import javax.net.ssl.ExtendedSSLSession;
import javax.net.ssl.SNIHostName;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLSession;
import org.junit.jupiter.api.Test;

/** What a program that was written for Camel's classes relies on. */
class CamelCompatibilityTest {

    @Test
    void aWildcardDoesNotTurnOnTheOldHello() throws SSLException {
        SSLContextParameters parameters = client();
        parameters.setSecureSocketProtocolsFilter(filter(List.of(".*"), List.of("TLSv1\\.3")));
        SSLContext context = parameters.createClientSSLContext();
        assertThat(Handshake.between(context, plainServer()).protocol()).isEqualTo(TLS_1_2);

        parameters.getSecureSocketProtocolsFilter().getInclude().add("SSLv2Hello");
        assertThatThrownBy(() -> Handshake.between(parameters.createClientSSLContext(), plainServer()))
                .hasMessageContaining("SSLv2Hello");
    }

    @Test
    void keyManagersWithNoStoreMeanNoIdentity() throws SSLException {
        SSLContextParameters parameters = client();
        parameters.setKeyManagers(new KeyManagersParameters());
        assertThat(CapturedLog.warningsOf(parameters::createSSLContext)).isEmpty();
        SSLContext context = parameters.createClientSSLContext();
        assertThat(Handshake.between(context, plainServer()).serverName()).isEqualTo("server");
        assertThatThrownBy(() -> Handshake.between(engine(context, "localhost"), demanding(plainServer())))
                .hasMessageContaining("Empty client certificate chain");
        assertError(parameters::createServerSSLContext, "keyManagers", "no identity");
        assertThat(parameters.getKeyManagers().createKeyManagers()).hasSize(1);

        parameters.getKeyManagers().setKeyPassword("lonely");
        assertThat(CapturedLog.warningsOf(parameters::createSSLContext))
                .singleElement()
                .asString()
                .contains("no identity", "keyManagers.keyStore.resource");
    }

    @Test
    void serverNamesAddUp() throws SSLException {
        SSLContextParameters parameters = client();
        parameters.getClientParameters().setSniHostName("a.test");
        parameters.getClientParameters().addAllSniHostNames(List.of("b.test", "localhost"));
        assertThat(parameters.getClientParameters().getSniHostNames()).containsExactly("a.test", "b.test", "localhost");
        SSLSession session = Handshake.between(parameters.createClientSSLContext(), plainServer())
                .server()
                .getSession();
        assertThat(((ExtendedSSLSession) session).getRequestedServerNames())
                .containsExactly(new SNIHostName("localhost"));
    }

    @Test
    void aLoadedStoreServesAndIsReadAgainAtAReload() throws Exception {
        KeyStore keys = TestFiles.keyStore("JKS", "secret", SERVER);
        KeyStoreParameters identity = given(keys);
        identity.setPassword("secret");
        assertThat(identity.createKeyStore()).isSameAs(keys);
        try (TlsContext tls = TestFiles.parameters(identity, given(TestFiles.trustStore("JKS", CA)))
                .open()) {
            assertThat(served(tls)).isEqualTo("server");
            assertThat(Handshake.between(tls.client().sslContext(), plainServer())
                            .serverName())
                    .isEqualTo("server");
            refusal(
                    PeerRefusedException.Reason.UNTRUSTED,
                    () -> Handshake.between(
                            tls.client().sslContext(), PlainJsse.context(FOREIGN_CA.localhost("rogue"))));

            TestCertificate next = CA.localhost("next");
            keys.setKeyEntry("server", next.keys().getPrivate(), "secret".toCharArray(), new X509Certificate[] {
                next.certificate()
            });
            assertThat(tls.reload()).isTrue();
            assertThat(served(tls)).isEqualTo("next");
        }
        identity.setResource("keys.p12");
        assertError(identity::createKeyStore, "keyStore", "beside a resource");
        assertError(given(KeyStore.getInstance("JKS"))::createKeyStore, "keyStore", "not loaded");
    }

    @Test
    void aFilterGivesItsPatterns() {
        FilterParameters filter = filter(List.of("TLS_{{kind}}_.*"), List.of(".*CBC.*"));
        filter.setContext(key -> "AES");
        assertThat(filter.getIncludePatterns()).map(Pattern::pattern).containsExactly("TLS_AES_.*");
        assertThat(filter.getExcludePatterns()).map(Pattern::pattern).containsExactly(".*CBC.*");
        assertThat(filter.getPatterns().getIncludes()).map(Pattern::pattern).containsExactly("TLS_AES_.*");
        assertThat(filter.getPatterns().getExcludes()).map(Pattern::pattern).containsExactly(".*CBC.*");
        filter.getExclude().add("(");
        assertError(filter::getPatterns, "filter.exclude", "(");
    }

    @Test
    void aFilterWithNoPatternIsAWarning() {
        SSLContextParameters parameters = server();
        parameters.setCipherSuitesFilter(new FilterParameters());
        assertThat(CapturedLog.warningsOf(parameters::createSSLContext))
                .singleElement()
                .asString()
                .contains("cipherSuitesFilter", "no pattern");
        parameters.getCipherSuitesFilter().getExclude().add(".*CBC.*");
        assertThat(CapturedLog.warningsOf(parameters::createSSLContext)).isEmpty();
    }

    private static KeyStoreParameters given(KeyStore store) {
        KeyStoreParameters parameters = new KeyStoreParameters();
        parameters.setKeyStore(store);
        return parameters;
    }
}
