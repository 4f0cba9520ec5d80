package dev.jsse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.jsse.testing.Handshake;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import java.util.List;
import java.util.concurrent.Callable;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLHandshakeException;

/** One CA with a server and a client, and short ways to write parameters. */
final class Fixtures {

    static final TestCertificate CA = TestCertificate.ca("Our CA");
    static final TestCertificate FOREIGN_CA = TestCertificate.ca("Foreign CA");
    static final TestCertificate SERVER = CA.localhost("server");
    static final TestCertificate CLIENT = CA.issue("client").build();

    static final String TLS_1_2 = "TLSv1.2";
    static final String TLS_1_3 = "TLSv1.3";
    static final String AES_128 = "TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256";
    static final String AES_256 = "TLS_ECDHE_ECDSA_WITH_AES_256_GCM_SHA384";
    static final String SHA_1 = "TLS_ECDHE_ECDSA_WITH_AES_128_CBC_SHA";

    private Fixtures() {}

    static SSLContextParameters server() {
        return TestFiles.parameters(SERVER, CA);
    }

    static SSLContextParameters client() {
        return TestFiles.parameters(null, CA);
    }

    static SSLContext plainServer() {
        return PlainJsse.context(SERVER, CA);
    }

    static SSLContext plainClient() {
        return PlainJsse.context(null, CA);
    }

    /** The name on the certificate that a plain client is served. */
    static String served(TlsContext tls) throws SSLException {
        return Handshake.between(plainClient(), tls.server().sslContext()).serverName();
    }

    static CipherSuitesParameters suites(String... names) {
        CipherSuitesParameters suites = new CipherSuitesParameters();
        suites.setCipherSuite(List.of(names));
        return suites;
    }

    static SecureSocketProtocolsParameters protocols(String... names) {
        SecureSocketProtocolsParameters protocols = new SecureSocketProtocolsParameters();
        protocols.setSecureSocketProtocol(List.of(names));
        return protocols;
    }

    static FilterParameters filter(List<String> include, List<String> exclude) {
        FilterParameters filter = new FilterParameters();
        filter.getInclude().addAll(include);
        filter.getExclude().addAll(exclude);
        return filter;
    }

    /** A client engine for a host, with one protocol or suite if any is named. */
    static SSLEngine engine(SSLContext context, String host, String... protocolOrSuites) {
        SSLEngine engine = context.createSSLEngine(host, 443);
        engine.setUseClientMode(true);
        for (String name : protocolOrSuites) {
            if (name.startsWith("TLSv")) {
                engine.setEnabledProtocols(new String[] {name});
            } else {
                engine.setEnabledCipherSuites(name.split(","));
            }
        }
        return engine;
    }

    /** A server engine that needs a client certificate. */
    static SSLEngine demanding(SSLContext context) {
        SSLEngine engine = context.createSSLEngine();
        engine.setNeedClientAuth(true);
        return engine;
    }

    /** Asserts that one of our contexts refuses its peer, and returns what it says. */
    static String refusal(PeerRefusedException.Reason reason, Callable<?> handshake) {
        Throwable failure = catchThrowable(handshake::call);
        assertThat(failure)
                .isInstanceOf(SSLHandshakeException.class)
                .cause()
                .isInstanceOfSatisfying(
                        PeerRefusedException.class,
                        refused -> assertThat(refused.getReason())
                                .as(refused.getMessage())
                                .isEqualTo(reason));
        return failure.getMessage();
    }

    static void assertError(Runnable work, String setting, String... words) {
        assertThatThrownBy(work::run)
                .isInstanceOfSatisfying(
                        TlsConfigurationException.class,
                        error -> assertThat(error.getSetting()).isEqualTo(setting))
                .hasMessageContainingAll(words);
    }
}
