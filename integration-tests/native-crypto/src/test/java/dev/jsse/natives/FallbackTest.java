package dev.jsse.natives;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.testing.Handshake;
import dev.jsse.testing.PlainJsse;
import io.netty.handler.ssl.OpenSslEngine;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

/** What BoringSSL can't carry goes to the JDK's engine, with one line that says why. */
@ExtendWith(OutputCaptureExtension.class)
class FallbackTest extends NettyFixture {

    private static final String SERVERS = "Netty's servers use the JDK's engine";

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            provider                     | SunJSSE                                 | the provider SunJSSE
            secure-random.algorithm      | DRBG                                    | ssl.config.secure-random
            cipher-suites                | TLS_AES_256_GCM_SHA384                  | suites of TLS 1.3
            cipher-suites-filter.exclude | .*CHACHA.*                              | suites of TLS 1.3
            cipher-suites                | TLS_ECDHE_ECDSA_WITH_AES_256_CBC_SHA384 | BoringSSL lacks
            cipher-suites-filter.include | TLS_.*_SHA[23].*                        | BoringSSL lacks
            cipher-suites-filter.exclude | .*_WITH_.*                              | one of its TLS 1.2 suites
            cipher-suites-filter.exclude | .*_ECDSA_.*                             | suite for the key 'server'
            secure-socket-protocols      | TLSv1.3,TLSv1.1                         | TLSv1.1
            """)
    void anUnsupportedSettingFallsBackToTheJdk(String key, String value, String why, CapturedOutput log)
            throws SSLException {
        config(key, value);
        assertJdkServes(why, log);
    }

    @Test
    void twoKeyTypesForOneNameFallBackToTheJdk(CapturedOutput log) throws SSLException {
        keys(SERVER, RSA_SERVER);
        assertJdkServes("keys of several kinds", log);
    }

    @Test
    void aJdkSystemPropertyFallsBackToTheJdk(CapturedOutput log) throws SSLException {
        // The JDK reads it once, so it must have done that before.
        Handshake.between(PlainJsse.context(null, CA), PlainJsse.context(SERVER));
        System.setProperty("jdk.tls.server.SignatureSchemes", "ecdsa_secp256r1_sha256");
        try {
            assertJdkServes("jdk.tls.server.SignatureSchemes", log);
        } finally {
            System.clearProperty("jdk.tls.server.SignatureSchemes");
        }
    }

    @Test
    void ocspMovesOnlyTheClient(CapturedOutput log) {
        config("trust-managers.revocation.ocsp", "soft-fail");
        start();
        assertThat(anyClient("localhost")).isNotInstanceOf(OpenSslEngine.class);
        assertThat(anyServer()).isInstanceOf(OpenSslEngine.class);
        assertThat(log).containsOnlyOnce("Netty's clients use the JDK's engine").doesNotContain(SERVERS);
        assertThat(log.getAll())
                .containsPattern("crypto: server .*, tcnative for Netty, hybrid key exchange offered;"
                        + " client [^,\\n]+, no hybrid key exchange\\n");
    }

    /** YAML reads a bare off as false. */
    @ParameterizedTest
    @ValueSource(strings = {"off", "false"})
    void nativeCryptoOffLogsNothing(String value, CapturedOutput log) {
        properties.put("ssl.native-crypto", value);
        start();
        assertThat(anyServer()).isNotInstanceOf(OpenSslEngine.class);
        assertThat(log).contains("crypto: JDK").doesNotContain(SERVERS, "tcnative for Netty");
    }

    private void assertJdkServes(String why, CapturedOutput log) throws SSLException {
        start();
        SSLEngine engine = anyServer();
        assertThat(engine).isNotInstanceOf(OpenSslEngine.class);
        assertThat(Handshake.between(PlainJsse.context(null, CA).createSSLEngine(), engine)
                        .serverName())
                .isIn("server", "rsa");
        assertThat(log.getAll().lines().filter(line -> line.contains(SERVERS)))
                .singleElement()
                .asString()
                .contains(why);
    }
}
