package dev.jsse;

import static dev.jsse.Fixtures.CA;
import static dev.jsse.PeerRefusedException.Reason.REVOKED;
import static dev.jsse.TestPki.trusting;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.jsse.internal.context.DefaultTlsContext;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import dev.jsse.testing.Unchecked;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Date;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.bouncycastle.asn1.x509.CRLReason;
import org.bouncycastle.cert.X509v2CRLBuilder;
import org.bouncycastle.cert.jcajce.JcaX509v2CRLBuilder;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A CRL at a URL is kept current, and a slow source of one context delays nothing else. */
class CrlDownloadTest {

    private static final TestCertificate GOOD = CA.localhost("good");
    private static final TestCertificate BAD = CA.localhost("bad");
    private static final Duration GENEROUS = Duration.ofSeconds(20);
    private static final Duration SHORT = Duration.ofSeconds(4);
    private static final Duration LONG = Duration.ofDays(1);
    private static final String MODIFIED = "Mon, 01 Jan 2024 00:00:00 GMT";

    private final HttpServer server =
            Unchecked.get(() -> HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0));
    private final List<Integer> statuses = new CopyOnWriteArrayList<>();
    private final AtomicInteger requests = new AtomicInteger();
    private final List<TlsContext> opened = new ArrayList<>();
    private final CompletableFuture<Void> end = new CompletableFuture<>();
    private volatile byte[] published;
    private volatile boolean tags = true;
    private volatile boolean down;
    private volatile boolean hanging;

    @TempDir
    Path folder;

    @BeforeEach
    void start() {
        server.createContext("/", this::serve);
        server.start();
    }

    @AfterEach
    void stop() {
        end.complete(null);
        opened.forEach(TlsContext::close);
        server.stop(0);
    }

    @Test
    @Tag("slow")
    void itIsFetchedAgainInTimeHoweverLongThePollInterval() {
        published = crl(60, SHORT);
        TestPki pki = trusting(CA).crls(url());
        open(pki, "1h");
        await().atMost(GENEROUS).until(() -> statuses.contains(304));
        published = crl(50, LONG, BAD);
        await().atMost(GENEROUS).untilAsserted(() -> pki.admits(GOOD).refuses(REVOKED, BAD));
        assertThat(statuses).filteredOn(status -> status == 200).hasSize(2);
    }

    @Test
    void oneThatIsStaleAtStartUpIsFetchedUntilItIsCurrent() {
        published = crl(60, Duration.ofSeconds(-30));
        TestPki pki = trusting(CA).crls(url());
        open(pki, "1h");
        pki.refuses(PeerRefusedException.Reason.REVOCATION_UNKNOWN, GOOD);
        published = crl(10, LONG, BAD);
        await().atMost(GENEROUS)
                .ignoreExceptions()
                .untilAsserted(() -> pki.admits(GOOD).refuses(REVOKED, BAD));
    }

    @Test
    void withoutAnEntityTagTheTimeOfTheLastChangeIsSent() {
        tags = false;
        published = crl(60, LONG, BAD);
        TestPki pki = trusting(CA).crls(url());
        assertThat(open(pki, "1h").reload()).isFalse();
        assertThat(statuses).containsExactly(200, 304);
        pki.admits(GOOD).refuses(REVOKED, BAD);
    }

    @Test
    @Tag("slow")
    void theLastGoodOneStaysDuringAnOutageAndTheRetriesBackOff() {
        published = crl(60, LONG, BAD);
        TestPki pki = trusting(CA).crls(url());
        TlsContext tls = open(pki, "20ms");
        down = true;
        long start = System.nanoTime();
        assertThatThrownBy(tls::reload).hasMessageContaining("status 503");
        await().atMost(GENEROUS).until(() -> requests.get() >= 5);
        assertThat(Duration.ofNanos(System.nanoTime() - start)).isGreaterThan(Duration.ofMillis(250 + 500 + 900));
        pki.admits(GOOD).refuses(REVOKED, BAD);
        assertThat(failure(tls)).hasMessageContaining("status 503");

        down = false;
        await().atMost(GENEROUS).until(() -> failure(tls) == null);
        pki.admits(GOOD).refuses(REVOKED, BAD);
    }

    @Test
    void anOlderOrForgedOneIsNotAdoptedAndIsSoonFetchedAgain() {
        published = crl(60, LONG, BAD);
        TestPki pki = trusting(CA).crls(url());
        TlsContext tls = open(pki, "20ms");
        published = crl(120, LONG);
        assertThatThrownBy(tls::reload).hasMessageContaining("older than the one in use");
        pki.admits(GOOD).refuses(REVOKED, BAD);
        byte[] forged = crl(1, LONG);
        forged[forged.length - 1] ^= 1;
        published = forged;
        assertThatThrownBy(tls::reload).hasMessageContaining("signature");
        pki.admits(GOOD).refuses(REVOKED, BAD);

        published = crl(30, LONG, BAD, GOOD);
        await().atMost(GENEROUS).untilAsserted(() -> pki.refuses(REVOKED, GOOD));
    }

    @Test
    void aDownloadThatHangsDelaysNoRotation() throws InterruptedException {
        published = crl(60, Duration.ofSeconds(-30));
        Path keys = deploy("first");
        TestPki pki = trusting(CA).crls(url());
        pki.parameters().getKeyManagers().setKeyStore(TestFiles.store(keys, null));
        BlockingQueue<String> events = FilePollerTest.eventsOf(open(pki, "20ms"));
        TlsContext other = open(withKeys(keys), "20ms");
        hanging = true;
        await().atMost(GENEROUS).until(() -> requests.get() > statuses.size());

        deploy("second");
        // Had the reload waited for the download, it would first have told of that failure.
        assertThat(events.poll(1, TimeUnit.MINUTES)).isEqualTo("reloaded");
        await().atMost(GENEROUS).until(() -> Fixtures.served(other).equals("second"));
    }

    @Test
    void aPollThatBlocksDelaysNoOtherContext() {
        Path keys = deploy("first");
        CompletableFuture<Void> blocked = new CompletableFuture<>();
        open(withKeys(keys), "20ms").addListener(new TlsListener() {
            @Override
            public void reloaded() {
                blocked.complete(null);
                end.join();
            }
        });
        TlsContext other = open(withKeys(keys), "20ms");
        deploy("second");
        assertThat(blocked).succeedsWithin(GENEROUS);
        deploy("third");
        await().atMost(GENEROUS).until(() -> Fixtures.served(other).equals("third"));
    }

    private static TestPki withKeys(Path keys) {
        TestPki pki = trusting(CA);
        pki.parameters().getKeyManagers().setKeyStore(TestFiles.store(keys, null));
        pki.parameters().getServerParameters().setClientAuthentication(ClientAuthentication.NONE);
        return pki;
    }

    private Path deploy(String name) {
        TestCertificate identity = CA.localhost(name);
        return TestFiles.write(folder.resolve("keys.pem"), identity.keyPem() + identity.chainPem());
    }

    private TlsContext open(TestPki pki, String interval) {
        pki.parameters().setReload(new ReloadParameters());
        pki.parameters().getReload().setInterval(interval);
        TlsContext tls = pki.parameters().open();
        opened.add(tls);
        pki.using(tls.sslContext());
        return tls;
    }

    /** What health shows under {@code failingReloads}. */
    private static TlsConfigurationException failure(TlsContext tls) {
        return ((DefaultTlsContext) tls).reloader().lastReload().failure();
    }

    private static byte[] crl(int secondsOld, Duration life, TestCertificate... revoked) {
        Date issued = Date.from(Instant.now().minusSeconds(secondsOld));
        X509v2CRLBuilder builder = new JcaX509v2CRLBuilder(CA.certificate(), issued)
                .setNextUpdate(Date.from(Instant.now().plus(life)));
        for (TestCertificate one : revoked) {
            builder.addCRLEntry(one.certificate().getSerialNumber(), issued, CRLReason.keyCompromise);
        }
        return Unchecked.get(() -> builder.build(CA.signer()).getEncoded());
    }

    private String url() {
        return "http://127.0.0.1:" + server.getAddress().getPort() + "/ca.crl";
    }

    private void serve(HttpExchange exchange) throws IOException {
        boolean hangs = hanging;
        requests.incrementAndGet();
        if (hangs) {
            end.join();
        }
        byte[] body = published;
        String validator = tags ? "\"" + Arrays.hashCode(body) + "\"" : MODIFIED;
        exchange.getResponseHeaders().add(tags ? "ETag" : "Last-Modified", validator);
        String condition = exchange.getRequestHeaders().getFirst(tags ? "If-None-Match" : "If-Modified-Since");
        int status = down ? 503 : validator.equals(condition) ? 304 : 200;
        statuses.add(status);
        exchange.sendResponseHeaders(status, status == 200 ? body.length : -1);
        if (status == 200) {
            exchange.getResponseBody().write(body);
        }
        exchange.close();
    }
}
