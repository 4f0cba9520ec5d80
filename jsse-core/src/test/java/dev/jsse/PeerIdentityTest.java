package dev.jsse;

import static dev.jsse.Fixtures.CA;
import static dev.jsse.Fixtures.SERVER;
import static dev.jsse.Fixtures.client;
import static dev.jsse.Fixtures.engine;
import static dev.jsse.Fixtures.plainServer;
import static dev.jsse.Fixtures.refusal;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.PeerRefusedException.Reason;
import dev.jsse.testing.Handshake;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestCertificate;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.net.ssl.SNIHostName;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.X509TrustManager;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** How a client identifies a server where the host can't. */
class PeerIdentityTest {

    private static final TestCertificate OTHER =
            CA.issue("other").names("other.test").build();

    private final SSLContextParameters parameters = client();

    @Test
    void anEngineWithNoHostIsRefused() throws SSLException {
        assertThat(connect("localhost", SERVER)).isEqualTo("server");
        assertThat(refusal(Reason.HOST_NAME, () -> connect(null, SERVER)))
                .contains("made without one", "createSSLEngine(host, port)", "sniHostNames", "allowedPeers", "pins");
        refusal(
                Reason.HOST_NAME,
                () -> Handshake.between(
                        parameters.createSSLEngine(), plainServer().createSSLEngine()));

        parameters.getClientParameters().setHostnameVerification(false);
        assertThat(connect(null, OTHER)).isEqualTo("other");
    }

    static Stream<Named<Consumer<SSLContextParameters>>> identifiers() {
        return Stream.of(
                Named.of("a server name", its -> its.getClientParameters().setSniHostNames(List.of("localhost"))),
                Named.of("allowed peers", its -> its.getClientParameters().setAllowedPeers(List.of("localhost"))),
                Named.of("a pin", its -> its.getTrustManagers().setPins(List.of(SERVER.pin()))));
    }

    @ParameterizedTest
    @MethodSource("identifiers")
    void aSettingCanIdentifyTheServerInPlaceOfAHost(Consumer<SSLContextParameters> identifier) throws SSLException {
        identifier.accept(parameters);
        assertThat(connect(null, SERVER)).isEqualTo("server");
        assertRefused(null, OTHER);
    }

    @Test
    void aServerNameThatALibrarySetsIdentifiesTheServer() throws SSLException {
        assertThat(Handshake.between(naming("localhost"), plainServer().createSSLEngine())
                        .serverName())
                .isEqualTo("server");
        refusal(
                Reason.HOST_NAME,
                () -> Handshake.between(naming("other.test"), plainServer().createSSLEngine()));
    }

    @Test
    void aLibraryThatPassesNoConnectionGetsTheChainChecked() throws Exception {
        try (TlsContext tls = parameters.open()) {
            X509TrustManager manager =
                    (X509TrustManager) tls.client().trustManagerFactory().getTrustManagers()[0];
            manager.checkServerTrusted(new X509Certificate[] {SERVER.certificate()}, "UNKNOWN");
            X509Certificate[] foreign = {Fixtures.FOREIGN_CA.localhost("x").certificate()};
            assertThatThrownBy(() -> manager.checkServerTrusted(foreign, "UNKNOWN"))
                    .isInstanceOf(PeerRefusedException.class);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "192.0.2.7, *.cache.test, sniHostNames=any.cache.test",
        "192.0.2.7, db.zone.test., sniHostNames=db.zone.test",
        "192.0.2.7, billing, allowedPeers=billing",
        "web.test, spiffe://example.test/web, allowedPeers=spiffe://example.test/web",
        "192.0.2.7, , pins=sha256/",
        "orders.test, , pins=sha256/"
    })
    void followingTheAdviceAdmitsThatServerAndNoOther(String host, String name, String advice) throws SSLException {
        TestCertificate.Builder builder = CA.issue("blue:orders");
        TestCertificate server = (name == null ? builder : builder.names(name)).build();
        String message = refusal(Reason.HOST_NAME, () -> connect(host, server));
        assertThat(message).contains(advice);

        Matcher setting = Pattern.compile("(?:clientParameters|trustManagers)\\.(\\w+)=(\\S+?)(?: |\\.$)")
                .matcher(message);
        SSLContextClientParameters client = parameters.getClientParameters();
        while (setting.find()) {
            String value = setting.group(2);
            switch (setting.group(1)) {
                case "sniHostNames" -> client.setSniHostNames(List.of(value));
                case "allowedPeers" -> client.setAllowedPeers(List.of(value));
                case "hostnameVerification" -> client.setHostnameVerification(value);
                case "pins" -> parameters.getTrustManagers().setPins(List.of(value));
                default -> throw new AssertionError(message);
            }
        }
        assertThat(connect(host, server)).isEqualTo("blue:orders");
        assertRefused(host, OTHER);
    }

    private SSLEngine naming(String serverName) {
        SSLEngine engine = parameters.createClientSSLContext().createSSLEngine();
        SSLParameters own = engine.getSSLParameters();
        own.setServerNames(List.of(new SNIHostName(serverName)));
        engine.setSSLParameters(own);
        return engine;
    }

    private void assertRefused(String host, TestCertificate server) {
        assertThatThrownBy(() -> connect(host, server)).hasCauseInstanceOf(PeerRefusedException.class);
    }

    private String connect(String host, TestCertificate server) throws SSLException {
        return Handshake.between(
                        engine(parameters.createClientSSLContext(), host),
                        PlainJsse.context(server, CA).createSSLEngine())
                .serverName();
    }
}
