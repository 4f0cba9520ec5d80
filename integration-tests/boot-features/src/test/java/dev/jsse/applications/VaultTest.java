package dev.jsse.applications;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.SSLContextParameters;
import dev.jsse.spring.boot.TlsContexts;
import dev.jsse.testing.Handshake;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import javax.net.ssl.SSLException;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.web.client.RestClient;

/** Beans that describe a context, and inject a client to fetch what they need. */
class VaultTest extends ApplicationTest {

    /** Lazy or not decides which of the beans Spring begins with. */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aGlobalBeanMayInjectTheBuilder(boolean lazy) throws Exception {
        assertThat(shown(run(withNoServer(Keys.class), "spring.main.lazy-initialization=" + lazy)))
                .isEqualTo("server");
    }

    @Test
    void aTrustManagerMayInjectTheBuilder() throws Exception {
        var client = run(withNoServer(Trust.class), "ssl.config.trust-managers.trust-manager=#vaultTrust")
                .getBean(TlsContexts.class)
                .global()
                .orElseThrow()
                .client();
        var server = PlainJsse.context(SERVER);
        assertThat(Handshake.between(client.sslContext().createSSLEngine("localhost", 1), server.createSSLEngine())
                        .serverName())
                .isEqualTo("server");
        var stranger = PlainJsse.context(TestCertificate.ca("Other").localhost("stranger"));
        assertThatThrownBy(() -> Handshake.between(
                        client.sslContext().createSSLEngine("localhost", 1), stranger.createSSLEngine()))
                .isInstanceOf(SSLException.class);
    }

    @Test
    void theBuilderMayBeOnAnotherContext() throws Exception {
        int vault = port(run(shop(), context("ssl.config", SERVER, TOMCAT, REQUIRE)));
        ApplicationContext application = run(
                withNoServer(Keys.class),
                context(
                        "ssl.component.http.ssl-context-parameters",
                        ALICE,
                        "vault=https://localhost:" + vault + "/peer"));
        assertThat(shown(application)).isEqualTo("for-alice");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aTrueCycleIsNamedWithItsFix(boolean lazy) {
        assertThatThrownBy(() -> run(withNoServer(Keys.class), HTTP, "spring.main.lazy-initialization=" + lazy))
                .rootCause()
                .hasMessageContainingAll("The context 'global'", "RestClient.builder()");
    }

    private static String shown(ApplicationContext application) throws SSLException {
        return Handshake.nameServedTo(
                PlainJsse.context(ALICE, CA),
                application.getBean(TlsContexts.class).global().orElseThrow());
    }

    static class Keys {

        @Bean
        SSLContextParameters sslContextParameters(RestClient.Builder builder, @Value("${vault:}") String vault) {
            return TestFiles.parameters(
                    vault.isEmpty()
                            ? SERVER
                            : CA.localhost("for-"
                                    + builder.build()
                                            .get()
                                            .uri(vault)
                                            .retrieve()
                                            .body(String.class)),
                    CA);
        }
    }

    static class Trust {

        @Bean
        X509TrustManager vaultTrust(RestClient.Builder unused) throws Exception {
            TrustManagerFactory factory = TrustManagerFactory.getInstance("PKIX");
            factory.init(TestFiles.trustStore("JKS", CA));
            return (X509TrustManager) factory.getTrustManagers()[0];
        }
    }
}
