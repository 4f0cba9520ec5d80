package dev.jsse;

import static dev.jsse.Fixtures.AES_128;
import static dev.jsse.Fixtures.AES_256;
import static dev.jsse.Fixtures.TLS_1_2;
import static dev.jsse.Fixtures.TLS_1_3;
import static dev.jsse.Fixtures.assertError;
import static dev.jsse.Fixtures.engine;
import static dev.jsse.Fixtures.filter;
import static dev.jsse.Fixtures.plainClient;
import static dev.jsse.Fixtures.plainServer;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assumptions.assumeThat;

import dev.jsse.testing.Handshake;
import java.util.ArrayList;
import java.util.List;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import org.junit.jupiter.api.Test;

class PresetTest {

    private static final String CBC = "TLS_ECDHE_ECDSA_WITH_AES_128_CBC_SHA256";

    @Test
    void intermediateHasOnlyEcdheAndAeadBelowTls13() {
        assertThat(admits(Fixtures.server(), TLS_1_2, CBC)).isTrue();
        assertThat(admits(with("intermediate"), TLS_1_2, CBC)).isFalse();
        assertThat(admits(with("intermediate"), TLS_1_2, AES_128)).isTrue();
        assertThat(admits(with("intermediate"), TLS_1_3)).isTrue();
        try (TlsContext tls = with("intermediate").open()) {
            assertThat(tls.client().cipherSuites())
                    .hasSize(9)
                    .isEqualTo(tls.server().cipherSuites())
                    .noneMatch(suite -> suite.matches(".*(_DHE_|_CBC_|TLS_RSA_).*"));
        }
    }

    @Test
    void modernHasOnlyTls13OnBothSides() {
        assertThat(admits(with("modern"), TLS_1_3)).isTrue();
        assertThat(admits(with("modern"), TLS_1_2)).isFalse();
        SSLContextParameters old = Fixtures.server();
        old.setSecureSocketProtocols(Fixtures.protocols(TLS_1_2));
        SSLContext client = with("modern").createClientSSLContext();
        assertThat(Transport.SOCKETS.meet(client, any -> {}, plainServer())).isTrue();
        assertThat(Transport.SOCKETS.meet(client, any -> {}, old.createServerSSLContext()))
                .isFalse();
    }

    @Test
    void aListBeatsIt() {
        SSLContextParameters server = with("modern");
        server.setSecureSocketProtocols(Fixtures.protocols(TLS_1_3, TLS_1_2));
        assertThat(admits(server, TLS_1_2, AES_128)).isTrue();
        assertThat(admits(server, TLS_1_2, CBC)).isFalse();
        server.setCipherSuites(Fixtures.suites(CBC));
        assertThat(admits(server, TLS_1_2, CBC)).isTrue();
    }

    @Test
    void aFilterNarrowsItAndNeverWidensIt() {
        SSLContextParameters server = with("intermediate");
        server.setCipherSuitesFilter(filter(List.of(".*_AES_128_.*"), List.of()));
        assertThat(admits(server, TLS_1_2, AES_128)).isTrue();
        assertThat(admits(server, TLS_1_2, AES_256)).isFalse();
        assertThat(admits(server, TLS_1_2, CBC)).isFalse();
        server.setCipherSuitesFilter(filter(List.of(), List.of(".*_AES_128_.*")));
        assertThat(admits(server, TLS_1_2, AES_128)).isFalse();
        assertThat(admits(server, TLS_1_2, AES_256)).isTrue();
        server.setCipherSuitesFilter(filter(List.of(".*_CBC_.*"), List.of()));
        assertError(server::open, "cipherSuitesFilter", "preset allows");
    }

    @Test
    void aRefusalNamesIt() {
        List<HandshakeFailure> failures = new ArrayList<>();
        try (TlsContext tls = with("modern").open()) {
            tls.addListener(new TlsListener() {
                @Override
                public void handshakeFailed(HandshakeFailure failure) {
                    failures.add(failure);
                }
            });
            Transport.ENGINES.meet(plainClient(), TLS_1_2, tls.server().sslContext());
        }
        assertThat(failures)
                .singleElement()
                .extracting(HandshakeFailure::explanation)
                .asString()
                .contains("preset allows");
    }

    @Test
    void anUnknownOrEmptyNameIsAnError() {
        assertError(with("old")::open, "preset", "[intermediate, modern, post-quantum]");
        assertError(with(" ")::open, "preset", "empty");
    }

    @Test
    void postQuantumStopsAJdkThatLacksTheGroup() {
        assumeThat(Runtime.version().feature()).isLessThan(20);
        assertError(with("post-quantum")::open, "preset", "SunJSSE", "hybrid");
    }

    private static SSLContextParameters with(String preset) {
        SSLContextParameters parameters = Fixtures.server();
        parameters.setPreset(preset);
        return parameters;
    }

    private static boolean admits(SSLContextParameters server, String... protocolOrSuites) {
        try {
            Handshake.between(
                    engine(plainClient(), "localhost", protocolOrSuites),
                    server.createServerSSLContext().createSSLEngine());
            return true;
        } catch (SSLException e) {
            return false;
        }
    }
}
