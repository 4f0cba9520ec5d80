package dev.jsse;

import static dev.jsse.Fixtures.CA;
import static dev.jsse.Fixtures.SERVER;
import static dev.jsse.Fixtures.assertError;
import static dev.jsse.Fixtures.served;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import javax.net.ssl.SSLException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The key comes from a server, which replaces the certificate's file just after a reload has read it. */
class ChangeDuringReloadTest {

    private final List<String> failures = new CopyOnWriteArrayList<>();
    private volatile Supplier<TestCertificate> deployed = () -> SERVER;
    private HttpServer keys;
    private SSLContextParameters parameters;
    private TlsContext tls;

    @BeforeEach
    void open(@TempDir Path folder) throws IOException {
        Path certificate = TestFiles.write(folder.resolve("tls.crt"), SERVER.chainPem());
        keys = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
        keys.createContext("/", exchange -> {
            TestCertificate identity = deployed.get();
            TestFiles.write(certificate, identity.chainPem());
            exchange.sendResponseHeaders(200, 0);
            exchange.getResponseBody().write(identity.keyPem().getBytes(StandardCharsets.US_ASCII));
            exchange.close();
        });
        keys.start();
        KeyStoreParameters store = TestFiles.store(certificate, null);
        store.setPrivateKey("http://127.0.0.1:" + keys.getAddress().getPort() + "/tls.key");
        parameters = TestFiles.parameters(store, TestFiles.store(CA.chainPem(), null));
        tls = parameters.open();
        tls.addListener(new TlsListener() {
            @Override
            public void reloadFailed(TlsConfigurationException failure) {
                failures.add(failure.getMessage());
            }
        });
    }

    @AfterEach
    void close() {
        keys.stop(0);
        tls.close();
    }

    @Test
    void aRenewalIsNoFailure() throws SSLException {
        assertTakenUp(CA.issue("next").keys(SERVER.keys()).build());
    }

    @Test
    void aSwapBetweenTheCertificateAndItsKeyIsNoFailure() throws SSLException {
        assertTakenUp(CA.localhost("next"));
    }

    @Test
    void startUpReadsAgainToo() throws SSLException {
        TestCertificate next = CA.localhost("next");
        deployed = () -> next;
        try (TlsContext starting = parameters.open()) {
            assertThat(served(starting)).isEqualTo("next");
        }
        deployed = () -> CA.localhost("restless");
        assertThatThrownBy(parameters::open).hasMessageContaining("match");
    }

    @Test
    void aBadChangeIsNamedForWhatItIs() throws SSLException {
        TestCertificate expired = CA.issue("old").keys(SERVER.keys()).expired().build();
        deployed = () -> expired;
        assertError(tls::reload, "keyManagers.keyStore", "expired");
        assertThat(failures).singleElement().asString().contains("expired");
        assertThat(served(tls)).isEqualTo("server");
    }

    @Test
    void filesThatNeverSettleAreNotUsed() throws SSLException {
        deployed = () -> CA.issue("restless").keys(SERVER.keys()).build();
        assertError(tls::reload, "sslContextParameters", "kept changing");
        assertThat(failures).hasSize(1);
        assertThat(served(tls)).isEqualTo("server");
    }

    private void assertTakenUp(TestCertificate next) throws SSLException {
        deployed = () -> next;
        assertThat(tls.reload()).isTrue();
        assertThat(failures).isEmpty();
        assertThat(served(tls)).isEqualTo("next");
    }
}
