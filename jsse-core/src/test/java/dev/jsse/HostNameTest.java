package dev.jsse;

import static dev.jsse.Fixtures.CA;
import static dev.jsse.Fixtures.FOREIGN_CA;
import static dev.jsse.Fixtures.SERVER;
import static dev.jsse.Fixtures.assertError;
import static dev.jsse.Fixtures.client;
import static dev.jsse.Fixtures.engine;
import static dev.jsse.Fixtures.plainServer;
import static dev.jsse.Fixtures.refusal;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsExchange;
import com.sun.net.httpserver.HttpsServer;
import dev.jsse.PeerRefusedException.Reason;
import dev.jsse.testing.CapturedLog;
import dev.jsse.testing.Handshake;
import dev.jsse.testing.PlainJsse;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.List;
import javax.net.ssl.ExtendedSSLSession;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SNIHostName;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSession;
import javax.net.ssl.X509TrustManager;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The name that a client checks, and the one that it sends. */
class HostNameTest {

    private final SSLContextParameters parameters = client();

    @Test
    void theHostIsCheckedEvenIfALibraryTurnsThatOff() throws SSLException {
        for (SSLContext context : List.of(parameters.createSSLContext(), parameters.createClientSSLContext())) {
            assertThat(Handshake.between(
                                    identifying(engine(context, "127.0.0.1"), ""),
                                    plainServer().createSSLEngine())
                            .serverName())
                    .isEqualTo("server");
            assertThat(refusal(
                            Reason.HOST_NAME,
                            () -> Handshake.between(
                                    identifying(engine(context, "other.test"), ""),
                                    plainServer().createSSLEngine())))
                    .contains("'CN=server'", "is for [localhost, 127.0.0.1], not for the host name [other.test]");
        }
    }

    @Test
    void turningTheCheckOffWarnsAndHoldsEvenIfALibraryTurnsItOn() throws SSLException {
        parameters.getClientParameters().setHostnameVerification(false);
        assertThat(CapturedLog.warningsOf(parameters::createSSLContext))
                .singleElement()
                .asString()
                .contains("clientParameters.hostnameVerification", "not checked");
        SSLContext context = parameters.createClientSSLContext();
        assertThat(Handshake.between(
                                identifying(engine(context, "other.test"), "HTTPS"),
                                plainServer().createSSLEngine())
                        .serverName())
                .isEqualTo("server");
        refusal(
                Reason.UNTRUSTED,
                () -> Handshake.between(context, PlainJsse.context(FOREIGN_CA.localhost("rogue"), CA)));
    }

    @Test
    void aReadyTrustManagerDecidesTheChainAndTheHostIsStillChecked() throws SSLException {
        X509TrustManager onlyServer = new X509TrustManager() {
            @Override
            public void checkClientTrusted(X509Certificate[] chain, String authType) throws CertificateException {
                throw new CertificateException("no clients");
            }

            @Override
            public void checkServerTrusted(X509Certificate[] chain, String authType) throws CertificateException {
                if (!chain[0].equals(SERVER.certificate())) {
                    throw new CertificateException("not the one");
                }
            }

            @Override
            public X509Certificate[] getAcceptedIssuers() {
                return null;
            }
        };
        parameters.getTrustManagers().setTrustManager(onlyServer);
        assertError(parameters::createSSLContext, "trustManagers.trustManager", "decides alone");
        parameters.getTrustManagers().setKeyStore(null);
        assertThat(parameters.getTrustManagers().createTrustManagers()).containsExactly(onlyServer);
        SSLContext context = parameters.createSSLContext();

        assertThat(Handshake.between(context, plainServer()).serverName()).isEqualTo("server");
        assertThat(refusal(
                        Reason.INVALID, () -> Handshake.between(context, PlainJsse.context(CA.localhost("twin"), CA))))
                .contains("not the one");
        refusal(
                Reason.HOST_NAME,
                () -> Handshake.between(
                        engine(context, "other.test"), plainServer().createSSLEngine()));
    }

    @Test
    void theNameSentIsTheHostsOrElseTheFirstAndCountsAsTheServersIdentity() throws SSLException {
        parameters.getClientParameters().setSniHostNames(List.of("first.test", "second.test"));
        SSLContext context = parameters.createClientSSLContext();
        SSLContext server = PlainJsse.context(
                CA.issue("both").names("first.test", "second.test").build(), CA);
        assertThat(sent(Handshake.between(engine(context, "SECOND.test"), server.createSSLEngine())
                        .server()
                        .getSession()))
                .isEqualTo("second.test");
        assertThat(sent(Handshake.between(engine(context, "gateway.test"), server.createSSLEngine())
                        .server()
                        .getSession()))
                .isEqualTo("first.test");
        refusal(
                Reason.HOST_NAME,
                () -> Handshake.between(
                        engine(context, "another.test"), plainServer().createSSLEngine()));
    }

    @ParameterizedTest
    @ValueSource(strings = {"127.0.0.1", "*.example.test", "example.test..", "example.test:443"})
    void aNameThatTlsCannotCarryIsAnError(String name) {
        parameters.getClientParameters().getSniHostNames().add(name);
        assertError(parameters::createSSLContext, "clientParameters.sniHostNames", name);
    }

    @Test
    void theJdksOwnHttpClientsDoNotOverwriteTheName() throws Exception {
        HttpsServer server = HttpsServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.setHttpsConfigurator(new HttpsConfigurator(
                PlainJsse.context(CA.issue("api").names("api.test").build(), CA)));
        server.createContext("/", exchange -> {
            exchange.getResponseHeaders().add("Sni", sent(((HttpsExchange) exchange).getSSLSession()));
            exchange.sendResponseHeaders(204, -1);
            exchange.close();
        });
        server.start();
        try {
            parameters.getClientParameters().setSniHostNames(List.of("api.test"));
            SSLContext context = parameters.createClientSSLContext();
            URI uri = URI.create("https://localhost:" + server.getAddress().getPort() + "/");
            HttpsURLConnection connection = (HttpsURLConnection) uri.toURL().openConnection();
            connection.setSSLSocketFactory(context.getSocketFactory());
            assertThat(connection.getResponseCode()).isEqualTo(204);
            assertThat(connection.getHeaderField("Sni")).isEqualTo("api.test");
            assertThat(HttpClient.newBuilder()
                            .sslContext(context)
                            .build()
                            .send(HttpRequest.newBuilder(uri).build(), HttpResponse.BodyHandlers.discarding())
                            .headers()
                            .firstValue("Sni"))
                    .contains("api.test");
        } finally {
            server.stop(0);
        }
    }

    private static String sent(SSLSession session) {
        return ((SNIHostName)
                        ((ExtendedSSLSession) session).getRequestedServerNames().get(0))
                .getAsciiName();
    }

    private static SSLEngine identifying(SSLEngine engine, String algorithm) {
        SSLParameters own = engine.getSSLParameters();
        own.setEndpointIdentificationAlgorithm(algorithm);
        engine.setSSLParameters(own);
        return engine;
    }
}
