package dev.jsse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.jsse.testing.CapturedLog;
import dev.jsse.testing.Handshake;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.Records;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Stream;
import javax.net.ssl.SSLException;
import javax.net.ssl.X509KeyManager;
import javax.net.ssl.X509TrustManager;
import org.junit.jupiter.api.Test;

class CertificateSourceTest {

    private static final TestCertificate A = TestCertificate.ca("A");
    private static final TestCertificate B = TestCertificate.ca("B");
    private static final TestCertificate OF_A = A.localhost("of a");
    private static final TestCertificate OF_B = B.localhost("of b");

    private final Manual source = new Manual();
    private final Queue<String> failures = new ConcurrentLinkedQueue<>();

    private static final class Manual implements CertificateSource {

        final List<Subscriber> subscribers = new CopyOnWriteArrayList<>();
        CertificateMaterial material = material(OF_A, A, B);

        @Override
        public AutoCloseable subscribe(Subscriber subscriber) {
            subscribers.add(subscriber);
            subscriber.update(material);
            return () -> subscribers.remove(subscriber);
        }

        @Override
        public String name() {
            return "manual";
        }

        void send(CertificateMaterial next) {
            subscribers.forEach(subscriber -> subscriber.update(next));
        }
    }

    @Test
    void anUpdateChangesKeyAndTrustAndEndsTheConnectionsOfARemovedCa() throws Exception {
        try (TlsContext tls = open(parameters(source))) {
            assertThat(source.subscribers).hasSize(1);
            Handshake ofA = connect(OF_A, tls);
            Handshake ofB = connect(OF_B, tls);
            assertThat(ofB.serverName()).isEqualTo("of a");

            source.send(material(A.localhost("next"), A));

            await().until(() -> connect(OF_A, tls).serverName().equals("next"));
            assertRefused(OF_B, tls);
            assertThat(Records.passBothWays(ofA)).isTrue();
            assertThat(Records.passBothWays(ofB)).isFalse();
        }
        assertThat(source.subscribers).isEmpty();
    }

    @Test
    void anUnfitKeyKeepsTheLastGoodOneAndHoldsBackNoTrust() throws Exception {
        try (TlsContext tls = open(parameters(source))) {
            source.send(CertificateMaterial.empty()
                    .withKey("key", OF_B.keys().getPrivate(), OF_A.chain())
                    .withTrusted(List.of(A.certificate())));
            awaitFailure("the source 'manual'", "does not match");
            assertRefused(OF_B, tls);

            source.send(material(A.issue("old").names("localhost").expired().build(), A));
            awaitFailure("expired");
            source.send(CertificateMaterial.empty().withTrusted(List.of(A.certificate())));
            awaitFailure("The source 'manual' gives no private key.");

            assertThat(connect(OF_A, tls).serverName()).isEqualTo("of a");
        }
    }

    @Test
    void aFailureKeepsTheLastCaButAnUpdateWithoutItWithdrawsIt() throws Exception {
        source.material = material(OF_A, A);
        try (CapturedLog log = new CapturedLog();
                TlsContext tls = open(parameters(source))) {
            Handshake open = connect(OF_A, tls);
            source.subscribers.get(0).failed(new IOException("sealed"));
            awaitFailure("sealed");
            assertThat(connect(OF_A, tls).clientName()).isEqualTo("of a");

            source.send(material(OF_A));

            tls.reload();
            assertRefused(OF_A, tls);
            assertThatThrownBy(() -> Handshake.between(tls.client().sslContext(), PlainJsse.context(OF_A)))
                    .hasMessageContaining("trustManagers has no trusted certificate");
            assertThat(Records.passBothWays(open)).isFalse();
            assertThat(log.warnings().toString()).contains("The source 'manual' has withdrawn all its CAs");

            source.send(material(OF_A, A));
            tls.reload();
            assertThat(connect(OF_A, tls).clientName()).isEqualTo("of a");
        }
    }

    @Test
    void aSourceThatWithdrawsItsLastCaLeavesTheOtherStoresTrusted() throws Exception {
        source.material = material(OF_A, A);
        SSLContextParameters parameters = parameters(source);
        parameters.getTrustManagers().setKeyStore(TestFiles.store(B.chainPem(), null));
        try (TlsContext tls = open(parameters)) {
            connect(OF_A, tls);

            source.send(material(OF_A));

            await().untilAsserted(() -> assertRefused(OF_A, tls));
            assertThat(connect(OF_B, tls).clientName()).isEqualTo("of b");
        }
    }

    @Test
    void aReportedFailureLastsUntilTheNextUpdateAndLosesNoEarlierOne() throws Exception {
        SSLContextParameters parameters = parameters(source);
        parameters.setReload(new ReloadParameters());
        parameters.getReload().setEnabled(false);
        try (TlsContext tls = open(parameters)) {
            source.send(material(OF_A, A));
            source.subscribers.get(0).failed(new IOException("sealed\nvault"));
            connect(OF_B, tls);

            assertThatThrownBy(tls::reload)
                    .hasMessageContainingAll("The source 'manual' has failed", "sealed")
                    .hasMessageNotContaining("\n");
            assertRefused(OF_B, tls);

            source.send(material(OF_A, A));
            assertThat(tls.reload()).isFalse();
        }
    }

    @Test
    void aCertificateThatIsNotValidYetIsTakenUpOnceItIs() throws Exception {
        SSLContextParameters parameters = parameters(source);
        parameters.setReload(new ReloadParameters());
        parameters.getReload().setInterval("50ms");
        try (TlsContext tls = open(parameters)) {
            source.send(material(
                    A.issue("early")
                            .names("localhost")
                            .valid(Duration.ofMillis(1500), Duration.ofDays(1))
                            .build(),
                    A));
            await().until(() -> connect(OF_A, tls).serverName().equals("early"));
        }
    }

    @Test
    void aSourceThatHangsStopsStartUpAndIsInterrupted() throws Exception {
        CountDownLatch interrupted = new CountDownLatch(1);
        SSLContextParameters hanging = parameters(subscriber -> {
            subscriber.failed(new IOException("no route"));
            try {
                new CountDownLatch(1).await();
            } finally {
                interrupted.countDown();
            }
            return () -> {};
        });
        hanging.setSourceTimeout("500ms");
        assertThatThrownBy(hanging::open)
                .isInstanceOf(TlsConfigurationException.class)
                .hasMessageContainingAll("CertificateSourceTest", "within 0.5 seconds", "sourceTimeout");
        await().until(() -> interrupted.getCount() == 0);
    }

    @Test
    void aSourceThatThrowsOrGivesNoKeyOrNoCaStopsStartUpAndIsClosed() {
        assertThatThrownBy(parameters(subscriber -> {
                    throw new IOException("denied");
                })::open)
                .hasMessageContaining("failed to start: denied.");

        source.material = CertificateMaterial.empty().withTrusted(List.of(A.certificate()));
        assertThatThrownBy(parameters(source)::open).hasMessageContaining("'manual' gives no private key");
        source.material = material(OF_A);
        assertThatThrownBy(parameters(source)::open).hasMessageContaining("'manual' gives no trusted certificate");
        assertThat(source.subscribers).isEmpty();
    }

    @Test
    void theCreateMethodsTakeTheFirstMaterialAndUnsubscribe() throws Exception {
        SSLContextParameters parameters = parameters(source);
        assertThat(Handshake.between(PlainJsse.context(OF_B, A), parameters.createServerSSLContext())
                        .clientName())
                .isEqualTo("of b");
        assertThat(((X509KeyManager) parameters.getKeyManagers().createKeyManagers()[0]).getCertificateChain("key"))
                .containsExactly(OF_A.certificate());
        assertThat(((X509TrustManager) parameters.getTrustManagers().createTrustManagers()[0]).getAcceptedIssuers())
                .containsExactlyInAnyOrder(A.certificate(), B.certificate());
        assertThat(source.subscribers).isEmpty();
    }

    @Test
    void aSourceCombinesWithStoresCrlsAndPins() throws Exception {
        TestCertificate revoked = A.localhost("revoked");
        source.material = material(OF_A, A);
        SSLContextParameters parameters = parameters(source);
        TrustManagersParameters trust = parameters.getTrustManagers();
        trust.setKeyStore(TestFiles.store(B.chainPem(), null));
        trust.setRevocation(new RevocationParameters());
        trust.getRevocation().setCrls(List.of(A.crl(revoked), B.crl()));
        try (TlsContext tls = open(parameters)) {
            connect(OF_A, tls);
            connect(OF_B, tls);
            assertRefused(revoked, tls);
        }
        trust.setPins(List.of(B.pin()));
        try (TlsContext tls = open(parameters)) {
            connect(OF_B, tls);
            assertRefused(OF_A, tls);
        }
    }

    private static CertificateMaterial material(TestCertificate identity, TestCertificate... cas) {
        return CertificateMaterial.empty()
                .withKey("key", identity.keys().getPrivate(), identity.chain())
                .withTrusted(Stream.of(cas).map(TestCertificate::certificate).toList());
    }

    private static SSLContextParameters parameters(CertificateSource source) {
        SSLContextParameters parameters = new SSLContextParameters();
        parameters.setKeyManagers(new KeyManagersParameters());
        parameters.getKeyManagers().setSource(source);
        parameters.setTrustManagers(new TrustManagersParameters());
        parameters.getTrustManagers().setSource(source);
        parameters.setServerParameters(new SSLContextServerParameters());
        parameters.getServerParameters().setClientAuthentication(ClientAuthentication.REQUIRE);
        return parameters;
    }

    private TlsContext open(SSLContextParameters parameters) {
        TlsContext tls = parameters.open();
        tls.addListener(new TlsListener() {
            @Override
            public void reloadFailed(TlsConfigurationException failure) {
                failures.add(failure.getMessage());
            }
        });
        return tls;
    }

    private void awaitFailure(String... words) {
        await().untilAsserted(() ->
                assertThat(failures).anySatisfy(failure -> assertThat(failure).contains(words)));
    }

    private static Handshake connect(TestCertificate client, TlsContext server) throws SSLException {
        return Handshake.between(PlainJsse.context(client, A), server.server().sslContext());
    }

    private static void assertRefused(TestCertificate client, TlsContext server) {
        assertThatThrownBy(() -> connect(client, server)).isInstanceOf(SSLException.class);
    }
}
