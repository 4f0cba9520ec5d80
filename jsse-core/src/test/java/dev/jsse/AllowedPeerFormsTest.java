package dev.jsse;

import static dev.jsse.Fixtures.CA;
import static dev.jsse.Fixtures.CLIENT;
import static dev.jsse.Fixtures.assertError;
import static dev.jsse.Fixtures.refusal;
import static dev.jsse.Fixtures.server;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.testing.Handshake;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestCertificate;
import java.util.List;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** An entry of {@code allowedPeers} can match a certificate, or it is refused at load. */
class AllowedPeerFormsTest {

    private static final TestCertificate WEB = CA.issue("web")
            .names("web.example.com", "spiffe://example.com/web", "urn:example:web")
            .build();

    @ParameterizedTest
    @ValueSource(
            strings = {
                "DNS:web.example.com",
                "dns:WEB.example.com",
                "URI:spiffe://example.com/web",
                "URI:spiffe://example.com/*",
                "urn:example:web"
            })
    void theFormsThatOpenSslPrintsMatch(String entry) throws SSLException {
        SSLContext server = allowing(entry).createServerSSLContext();
        assertThat(Handshake.between(PlainJsse.context(WEB, CA), server).clientName())
                .isEqualTo("web");
        refusal(
                PeerRefusedException.Reason.NOT_ALLOWED,
                () -> Handshake.between(PlainJsse.context(CLIENT, CA), server));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "fd00::7",
                "::1",
                "[fd00::7]",
                "web.example.com:8443",
                "localhost:8443",
                "10.0.0.7",
                "IP:10.0.0.7",
                "email:web@example.com",
                "CN=web",
                "DNS:*.example.com",
                "DNS:spiffe://example.com/web",
                "URI:web.example.com",
                "spiffe://example.com/{web}",
                "spiffe://example.com/*/web"
            })
    void whatCanNeverMatchIsRefused(String entry) {
        assertError(
                allowing(entry)::createServerSSLContext,
                "serverParameters.allowedPeers",
                entry,
                "neither a DNS name nor a URI");
    }

    private static SSLContextParameters allowing(String entry) {
        SSLContextParameters parameters = server();
        parameters.getServerParameters().setClientAuthentication(ClientAuthentication.REQUIRE);
        parameters.getServerParameters().setAllowedPeers(List.of(entry));
        return parameters;
    }
}
