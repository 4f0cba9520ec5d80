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
