package dev.jsse;

import static dev.jsse.Fixtures.AES_128;
import static dev.jsse.Fixtures.AES_256;
import static dev.jsse.Fixtures.CA;
import static dev.jsse.Fixtures.CLIENT;
import static dev.jsse.Fixtures.SERVER;
import static dev.jsse.Fixtures.TLS_1_2;
import static dev.jsse.Fixtures.assertError;
import static dev.jsse.Fixtures.filter;
import static dev.jsse.Fixtures.plainClient;
import static dev.jsse.Fixtures.server;
import static dev.jsse.Fixtures.suites;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.internal.Setting;
import dev.jsse.internal.settings.Placeholders;
import dev.jsse.testing.CapturedLog;
import dev.jsse.testing.Handshake;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestFiles;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLHandshakeException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PlaceholdersTest {

    @Test
    void everyKindOfFieldTakesAPlaceholderFromTheOutermostResolver(@TempDir Path folder) throws SSLException {
        Map<String, String> values = Map.of(
                "folder",
                folder.toString(),
                "password",
                TestFiles.PASSWORD,
                "mode",
                "Require",
                "seconds",
                "90",
                "suites",
                AES_256 + ", " + AES_128,
                "version",
                "3");
        TestFiles.writeKeys(folder.resolve("keys.p12"), SERVER);
        SSLContextParameters parameters = server();
        parameters.setContext(values::get);
        parameters.getKeyManagers().setKeyStore(TestFiles.store("{{folder}}/{{file:keys}}.p12", "{{password}}"));
        parameters.getServerParameters().setClientAuthentication("{{mode}}");
        parameters.setSessionTimeout("{{seconds}}");
        parameters.setCipherSuites(suites("{{suites}}"));
        parameters.setSecureSocketProtocolsFilter(filter(List.of(), List.of("TLSv1\\.{{version}}{{repeat:{1,2}}}")));
        SSLContext server = parameters.createServerSSLContext();

        assertThat(server.getServerSessionContext().getSessionTimeout()).isEqualTo(90);
        assertThat(server.getDefaultSSLParameters().getProtocols()).containsExactly(TLS_1_2);
        assertThat(Handshake.between(PlainJsse.context(CLIENT, CA), server).suite())
                .isEqualTo(AES_256);
        assertThatThrownBy(() -> Handshake.between(plainClient(), server)).isInstanceOf(SSLHandshakeException.class);
    }

    @Test
    void aNestedResolverBeatsItsParents() {
        SSLContextParameters parameters = server();
        parameters.setContext(key -> "none");
        parameters.getServerParameters().setContext(key -> "want");
        parameters.getServerParameters().setClientAuthentication("{{mode}}");
        assertThat(parameters.createSSLEngine().getWantClientAuth()).isTrue();
    }

    @Test
    void withNoResolverTextIsLiteral() {
        SSLContextParameters parameters = server();
        parameters.setProvider("{{provider:SunJSSE}}");
        assertError(parameters::createSSLContext, "provider", "'{{provider:SunJSSE}}'");
    }

    @Test
    void aValueIsLiteralAndAResolversFailureShowsNothingOfIt() throws Exception {
        String password = "ab${q9}{{q8}}cd";
        KeyStoreParameters store = new KeyStoreParameters();
        store.setPassword("{{PW}}");
        store.setKeyStore(TestFiles.keyStore("JKS", password, SERVER));
        SSLContextParameters parameters = TestFiles.parameters(store, null);
        parameters.setContext(Map.of("PW", password)::get);
        assertThat(Handshake.between(plainClient(), parameters.createSSLContext())
                        .serverName())
                .isEqualTo("server");

        parameters.setContext(key -> {
            throw new IllegalArgumentException("Could not resolve 'q9' in " + password);
        });
        try (CapturedLog log = new CapturedLog()) {
            assertError(parameters::createSSLContext, "keyManagers.keyStore.password", "{{PW}}", "IllegalArgument");
            assertThatThrownBy(parameters::createSSLContext).hasNoCause().hasMessageNotContaining("q9");
            assertThat(log.warnings()).isEmpty();
        }
    }

    @Test
    void camelsFunctionsReadVariablesAndSystemProperties() throws SSLException {
        assertThat(resolved("{{env:PATH}}", "prod")).isEqualTo(System.getenv("PATH"));
        assertThat(resolved("{{env:PATH:other}}", null)).isEqualTo(System.getenv("PATH"));
        assertThat(resolved("{{sys:java.home}}/lib", null)).isEqualTo(System.getProperty("java.home") + "/lib");
        assertThat(resolved("{{env:JSSE_UNSET:fallback}}", "prod")).isEqualTo("fallback");
        assertThat(resolved("{{sys:jsse.unset:{{env:PATH}}}}", null)).isEqualTo(System.getenv("PATH"));

        SSLContextParameters parameters = server();
        parameters.setContext(key -> null);
        parameters.getServerParameters().setClientAuthentication("{{sys:placeholders.test.mode:none}}");
        assertThat(Handshake.between(plainClient(), parameters.createServerSSLContext())
                        .serverName())
                .isEqualTo("server");
        System.setProperty("placeholders.test.mode", "require");
        try {
            assertThatThrownBy(() -> Handshake.between(plainClient(), parameters.createServerSSLContext()))
                    .isInstanceOf(SSLHandshakeException.class);
        } finally {
            System.clearProperty("placeholders.test.mode");
        }
    }

    @Test
    void anUnsetVariableOrSystemPropertyIsAnError() {
        assertThatThrownBy(() -> resolved("{{env:JSSE_UNSET}}", null))
                .hasMessageContaining("no environment variable 'JSSE_UNSET'");
        assertThatThrownBy(() -> resolved("{{env:jsseunset}}", "prod")).hasMessageContaining("${env:default}");
        assertThatThrownBy(() -> resolved("{{sys:jsse.unset}}", null))
                .hasMessageContaining("no system property 'jsse.unset'");
        assertThatThrownBy(() -> resolved("{{sys:}}", null)).hasMessageContaining("no system property ''");
        assertThatThrownBy(() -> Placeholders.resolve("{{env:Hunter2}}", key -> null, Setting.JAVA, true))
                .hasMessageContaining("no environment variable")
                .hasMessageNotContaining("Hunter2");
        assertThat(resolved("{{env:jsseunset:classpath:a.p12}}", "prod")).isEqualTo("classpath:a.p12");
        assertThat(resolved("{{env}}", "prod")).isEqualTo("prod");
    }

    private static String resolved(String text, String valueOfEnv) {
        return Placeholders.resolve(text, key -> key.equals("env") ? valueOfEnv : null, Setting.JAVA, false);
    }

    @Test
    void aMissingKeyIsNamedUnlessItMayBePartOfAPassword() {
        SSLContextParameters parameters = server();
        parameters.setContext(key -> null);
        parameters.getKeyManagers().setKeyPassword("{{key.password}}");
        assertError(parameters::createSSLContext, "keyManagers.keyPassword", "{{key.password}} has no value");
        for (String password : List.of("x{{hunter2}}", "{{hunter2")) {
            parameters.getKeyManagers().setKeyPassword(password);
            assertThatThrownBy(parameters::createSSLContext)
                    .hasMessageContainingAll("keyManagers.keyPassword", "write {{{{")
                    .hasMessageNotContaining("hunter2");
        }
    }
}
