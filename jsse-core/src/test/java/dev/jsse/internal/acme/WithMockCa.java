package dev.jsse.internal.acme;

import static org.awaitility.Awaitility.await;

import dev.jsse.AcmeParameters;
import dev.jsse.ReloadParameters;
import dev.jsse.SSLContextParameters;
import dev.jsse.TlsContext;
import dev.jsse.internal.Setting;
import dev.jsse.internal.context.DefaultTlsContext;
import dev.jsse.internal.settings.AcmeSettings;
import dev.jsse.internal.settings.SettingsReader;
import dev.jsse.testing.Handshake;
import dev.jsse.testing.MockCa;
import dev.jsse.testing.Pebble;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.Unchecked;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPair;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import javax.net.ssl.SSLException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Parameters for one domain, a mock CA and an empty storage. */
abstract class WithMockCa {

    static final String SHOP = "shop.test";

    final MockCa ca = new MockCa();
    final AcmeParameters acme = new AcmeParameters();
    final SSLContextParameters parameters = new SSLContextParameters();
    final List<TlsContext> opened = new ArrayList<>();
    AcmeTimeouts timeouts = AcmeTimeouts.DEFAULT;

    @TempDir
    Path folder;

    @BeforeEach
    void describe() {
        acme.setDomains(List.of(SHOP));
        acme.setDirectory(ca.directory());
        acme.setTrust(MockCa.ROOT.chainPem());
        acme.setStorage(folder.resolve("storage").toString());
        ReloadParameters reload = new ReloadParameters();
        reload.setInterval("50ms");
        parameters.setReload(reload);
        parameters.setAcme(acme);
    }

    @AfterEach
    void closeAll() {
        opened.forEach(TlsContext::close);
        ca.close();
    }

    AcmeSettings settings() {
        return SettingsReader.context(parameters, Setting.JAVA).acme();
    }

    DefaultTlsContext load() {
        DefaultTlsContext context = DefaultTlsContext.load(SettingsReader.context(parameters, Setting.JAVA));
        opened.add(context);
        return context.startPolling();
    }

    /** As {@code open()}, with no wait for a server. */
    DefaultTlsContext start() {
        DefaultTlsContext context = load();
        context.acme().start(Duration.ZERO, timeouts);
        return context;
    }

    /** Stores a certificate, as an earlier run would have. */
    X509Certificate store(Duration age, Duration left) throws Exception {
        KeyPair keys = AcmeKeys.generate(settings().keyType());
        Instant now = Instant.now();
        X509Certificate leaf = MockCa.issue(keys.getPublic(), acme.getDomains(), now.minus(age), now.plus(left));
        new AcmeStorage(settings()).saveIdentity(keys.getPrivate(), List.of(leaf));
        return leaf;
    }

    /** What a client that asks for this name gets in a real handshake. */
    static X509Certificate served(TlsContext context, String name) throws SSLException {
        return served(context, name, MockCa.ROOT);
    }

    static X509Certificate served(TlsContext context, String name, TestCertificate root) throws SSLException {
        return (X509Certificate) Handshake.between(
                        PlainJsse.context(null, root).createSSLEngine(name, 443),
                        context.server().sslContext().createSSLEngine())
                .client()
                .getSession()
                .getPeerCertificates()[0];
    }

    /** Waits until another certificate than this one, which may be null, is in use. */
    static X509Certificate next(DefaultTlsContext context, X509Certificate before) {
        until(() -> context.reloader().current().identities().all().stream()
                .anyMatch(identity -> identity.setting().path().equals("acme")
                        && !identity.leaf().equals(before)));
        return Unchecked.get(() -> served(context, SHOP));
    }

    static OrderStatus failure(DefaultTlsContext context) {
        until(() -> context.acme().status().failures() > 0);
        return context.acme().status();
    }

    /** Runs the renewal task once on this thread, as a process that has just started would. */
    OrderStatus runOnce() throws InterruptedException {
        RenewalTask renewal = new RenewalTask(settings(), timeouts, Instant.EPOCH, new StopSignal(), () -> {});
        renewal.runOnce();
        return renewal.status();
    }

    OrderStatus runWithoutBackoff() throws Exception {
        Files.deleteIfExists(new AcmeStorage(settings()).stateFile());
        return runOnce();
    }

    Pebble use(Pebble pebble) {
        acme.setDirectory(pebble.directory());
        acme.setTrust(pebble.trust());
        acme.setAcceptTerms(true);
        return pebble;
    }

    static void until(Callable<Boolean> condition) {
        await().pollInterval(Duration.ofMillis(10))
                .atMost(Duration.ofSeconds(30))
                .until(condition);
    }
}
