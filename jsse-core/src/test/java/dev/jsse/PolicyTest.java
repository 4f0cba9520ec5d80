package dev.jsse;

import static dev.jsse.Fixtures.AES_128;
import static dev.jsse.Fixtures.CA;
import static dev.jsse.Fixtures.SHA_1;
import static dev.jsse.Fixtures.TLS_1_2;
import static dev.jsse.Fixtures.TLS_1_3;
import static dev.jsse.Fixtures.assertError;
import static dev.jsse.Fixtures.engine;
import static dev.jsse.Fixtures.filter;
import static dev.jsse.Fixtures.plainClient;
import static dev.jsse.Fixtures.plainServer;
import static dev.jsse.Fixtures.protocols;
import static dev.jsse.Fixtures.server;
import static dev.jsse.Fixtures.suites;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.internal.policy.Java20Parameters;
import dev.jsse.testing.CapturedLog;
import dev.jsse.testing.Handshake;
import dev.jsse.testing.PlainJsse;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLHandshakeException;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;

/** Suites, protocols, groups and schemes. {@link PolicyPrecedenceTest} has the order of lists and filters. */
class PolicyTest {

    private final SSLContextParameters parameters = server();

    @Test
    void aServerDropsDatedSuitesThatAClientKeeps() throws SSLException {
        SSLContext server = parameters.createServerSSLContext();
        assertThat(server.getDefaultSSLParameters().getProtocols()).containsExactly(TLS_1_3, TLS_1_2);
        assertThat(server.getDefaultSSLParameters().getCipherSuites())
                .contains(AES_128)
                .noneMatch(suite -> suite.matches("TLS_RSA_.*|TLS_ECDH_.*|.*_SHA"));
        assertThat(Handshake.between(engine(plainClient(), "localhost", AES_128), server.createSSLEngine())
                        .suite())
                .isEqualTo(AES_128);
        assertThatThrownBy(() -> Handshake.between(engine(plainClient(), "localhost", SHA_1), server.createSSLEngine()))
                .isInstanceOf(SSLHandshakeException.class);

        SSLEngine old = plainServer().createSSLEngine();
        old.setEnabledCipherSuites(new String[] {SHA_1});
        assertThat(Handshake.between(engine(parameters.createClientSSLContext(), "localhost"), old)
                        .suite())
                .isEqualTo(SHA_1);
    }

    @Test
    void anUnknownNameIsAnErrorWithTheNearest() {
        parameters.setCipherSuites(suites(AES_128, "TLS_AES_128_GCM_SHA265"));
        assertError(
                parameters::createSSLContext,
                "cipherSuites",
                "'TLS_AES_128_GCM_SHA265'",
                "nearest known name is TLS_AES_128_GCM_SHA256");
        parameters.getClientParameters().setSecureSocketProtocols(protocols("TLS1.3"));
        assertError(
                parameters::createSSLContext,
                "clientParameters.secureSocketProtocols",
                "'TLS1.3'",
                "nearest known name is TLSv1.3");
    }

    @Test
    void anEmptyResultIsAnError() {
        parameters.setCipherSuitesFilter(filter(List.of("AES"), List.of()));
        assertError(parameters::createSSLContext, "cipherSuitesFilter", "No cipher suite is left", "whole names");
        parameters.setSecureSocketProtocols(protocols());
        assertError(parameters::createSSLContext, "secureSocketProtocols", "No protocol is left");
    }

    @Test
    void aBadPatternIsNamed() {
        parameters.setCipherSuitesFilter(filter(List.of(), List.of("*CBC*")));
        assertError(parameters::createSSLContext, "cipherSuitesFilter.exclude", "'*CBC*'", "not a regular expression");
    }

    @Test
    void suitesThatFitNoEnabledProtocolAreAnError() {
        parameters.setSecureSocketProtocols(protocols(TLS_1_3));
        parameters.setCipherSuites(suites(AES_128));
        assertError(parameters::createSSLContext, "cipherSuites", "works with the enabled protocols [TLSv1.3]");
    }

    @Test
    void aListThatTurnsTls13OffIsAWarningUnlessItSaysSo() {
        parameters.setCipherSuites(suites(AES_128));
        assertThat(CapturedLog.warningsOf(parameters::createSSLContext))
                .singleElement()
                .asString()
                .contains("cipherSuites", "turns TLS 1.3 off");
        parameters.setSecureSocketProtocols(protocols(TLS_1_2));
        assertThat(CapturedLog.warningsOf(parameters::createSSLContext)).isEmpty();
    }

    @Test
    void aProtocolThatTheJvmForbidsIsAWarningOrAloneAnError() {
        parameters.setSecureSocketProtocols(protocols("TLSv1.1", TLS_1_2));
        assertThat(CapturedLog.warningsOf(parameters::createSSLContext))
                .singleElement()
                .asString()
                .contains("[TLSv1.1] will not be negotiated");
        parameters.setSecureSocketProtocols(protocols("TLSv1.1"));
        assertError(parameters::createSSLContext, "secureSocketProtocols", "jdk.tls.disabledAlgorithms");
    }

    @Test
    void aListedSuiteThatTheJvmForbidsIsAWarningOrAloneAnError() {
        String forbidden = "SSL_RSA_WITH_3DES_EDE_CBC_SHA";
        String allowed = "TLS_AES_128_GCM_SHA256";
        parameters.setCipherSuites(suites(forbidden, allowed));
        assertThat(CapturedLog.warningsOf(parameters::createClientSSLContext))
                .singleElement()
                .asString()
                .contains("[" + forbidden + "] will not be negotiated");
        assertThat(parameters.createClientSSLContext().createSSLEngine().getEnabledCipherSuites())
                .containsExactly(allowed);
        parameters.setCipherSuites(suites(forbidden));
        assertError(parameters::createClientSSLContext, "cipherSuites", "jdk.tls.disabledAlgorithms");
        parameters.setCipherSuites(suites(allowed, "TLS_AES_265_GCM_SHA384"));
        assertError(parameters::createClientSSLContext, "cipherSuites", "TLS_AES_256_GCM_SHA384");
    }

    @Test
    void theAlgorithmsNameDoesNotChooseTheProtocol() throws SSLException {
        parameters.setSecureSocketProtocol(TLS_1_2);
        assertThat(CapturedLog.warningsOf(parameters::createSSLContext))
                .singleElement()
                .asString()
                .contains("only names the SSLContext algorithm");
        SSLContext client = parameters.createClientSSLContext();
        assertThat(client.getProtocol()).isEqualTo(TLS_1_2);
        assertThat(Handshake.between(client, plainServer()).protocol()).isEqualTo(TLS_1_3);
    }

    @Test
    void aKeyThatNoSuiteCanUseIsAWarning() {
        parameters.setSecureSocketProtocols(protocols(TLS_1_2));
        parameters.setCipherSuites(suites("TLS_ECDHE_RSA_WITH_AES_128_GCM_SHA256"));
        assertThat(CapturedLog.warningsOf(parameters::createSSLContext))
                .singleElement()
                .asString()
                .contains("keyManagers.keyStore", "EC key of 'CN=server'");
    }

    @Test
    void namedGroupsHoldFromJava20AndAreAnErrorBefore() throws SSLException {
        parameters.getServerParameters().setNamedGroups(List.of("secp384r1"));
        if (Runtime.version().feature() < 20) {
            assertError(parameters::createSSLContext, "serverParameters.namedGroups", "Java 20", "jdk.tls.namedGroups");
            return;
        }
        SSLContext server = parameters.createServerSSLContext();
        assertThat(Handshake.between(plainClient(), server).protocol()).isEqualTo(TLS_1_3);
        parameters.getClientParameters().setNamedGroups(List.of("x25519"));
        SSLEngine client = engine(parameters.createClientSSLContext(), "localhost");
        client.setSSLParameters(new SSLParameters());
        assertThatThrownBy(() -> Handshake.between(client, server.createSSLEngine()))
                .isInstanceOf(SSLException.class);
        parameters.getClientParameters().setNamedGroups(List.of("x25518"));
        assertError(parameters::createSSLContext, "clientParameters.namedGroups", "nearest known name is x25519");
    }

    @Test
    @EnabledForJreRange(minVersion = 20)
    void anAcceptedSocketKeepsItsGroupsWhenALibrarySetsItsOwn() throws IOException {
        parameters.getServerParameters().setNamedGroups(List.of("secp384r1"));
        SSLSocketFactory factory = parameters.createServerSSLContext().getSocketFactory();
        try (ServerSocket listener = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
                Socket plain = new Socket(listener.getInetAddress(), listener.getLocalPort());
                SSLSocket socket = (SSLSocket) factory.createSocket(plain, null, true)) {
            SSLParameters own = new SSLParameters();
            Java20Parameters.NAMED_GROUPS.set(own, List.of("x25519"));
            socket.setSSLParameters(own);
            assertThat(Java20Parameters.NAMED_GROUPS.get(socket.getSSLParameters()))
                    .containsExactly("secp384r1");
        }
    }

    @Test
    void signatureSchemesHoldFromJava20AndAreAnErrorBefore() throws SSLException {
        parameters.getClientParameters().setSignatureSchemes(List.of("ecdsa_secp256r1_sha256"));
        if (Runtime.version().feature() < 20) {
            assertError(parameters::createSSLContext, "clientParameters.signatureSchemes", "Java 20");
            return;
        }
        SSLContext client = parameters.createClientSSLContext();
        assertThat(Handshake.between(client, plainServer()).serverName()).isEqualTo("server");
        SSLContext rsa =
                PlainJsse.context(CA.issue("rsa").names("localhost").rsa().build(), CA);
        assertThatThrownBy(() -> Handshake.between(client, rsa)).isInstanceOf(SSLException.class);
        parameters.getClientParameters().setSignatureSchemes(List.of("ecdsa_secp256r1_sha256", "rsa_pss_sha256"));
        assertError(parameters::createSSLContext, "clientParameters.signatureSchemes", "'rsa_pss_sha256'");
        parameters.getClientParameters().setSignatureSchemes(List.of("rsa_pss_rsa_sha256"));
        assertError(parameters::createSSLContext, "clientParameters.signatureSchemes", "name is rsa_pss_rsae_sha256");
    }
}
