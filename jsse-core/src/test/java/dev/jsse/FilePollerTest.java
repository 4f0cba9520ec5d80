package dev.jsse;

import static dev.jsse.Fixtures.CA;
import static dev.jsse.Fixtures.served;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import java.lang.ref.WeakReference;
import java.lang.reflect.Proxy;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.NoSuchAlgorithmException;
import java.security.Provider;
import java.security.Security;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.logging.Logger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The poller outlasts every fault, and holds nothing of an application that has closed its context. */
class FilePollerTest {

    @TempDir
    Path folder;

    @Test
    void aProvidersErrorIsAFailedReloadAndPollingGoesOn() throws Exception {
        AtomicBoolean broken = new AtomicBoolean();
        Provider provider = new Provider("Fragile", "1", "Fails on demand") {
            {
                putService(new Service(this, "SSLContext", "TLS", "none", null, null) {
                    @Override
                    public Object newInstance(Object parameter) throws NoSuchAlgorithmException {
                        if (broken.get()) {
                            throw new NoClassDefFoundError("gone");
                        }
                        return Security.getProvider("SunJSSE")
                                .getService("SSLContext", "TLS")
                                .newInstance(null);
                    }
                });
            }
        };
        SSLContextParameters parameters = polled();
        parameters.setProvider(provider.getName());
        Security.addProvider(provider);
        try (TlsContext tls = parameters.open()) {
            BlockingQueue<String> events = eventsOf(tls);
            broken.set(true);
            deploy("second");
            assertThat(events.poll(1, TimeUnit.MINUTES)).contains("NoClassDefFoundError");
            broken.set(false);
            assertThat(events.poll(1, TimeUnit.MINUTES)).isEqualTo("reloaded");
            assertThat(served(tls)).isEqualTo("second");
        } finally {
            Security.removeProvider(provider.getName());
        }
    }

    @Test
    void aLogThatThrowsDoesNotEndPolling() throws Exception {
        Logger logger = Logger.getLogger("dev.jsse");
        CountDownLatch thrown = new CountDownLatch(2);
        try (TlsContext tls = polled().open()) {
            BlockingQueue<String> events = eventsOf(tls);
            logger.setFilter(record -> {
                thrown.countDown();
                throw new IllegalStateException("The disk is full");
            });
            TestFiles.write(folder.resolve("keys.pem"), "");
            assertThat(thrown.await(1, TimeUnit.MINUTES)).isTrue();
            logger.setFilter(null);
            deploy("second");
            assertThat(events.poll(1, TimeUnit.MINUTES))
                    .as("the failure is told all the same")
                    .contains("empty");
            assertThat(events.poll(1, TimeUnit.MINUTES)).isEqualTo("reloaded");
            assertThat(served(tls)).isEqualTo("second");
        } finally {
            logger.setFilter(null);
        }
    }

    @Test
    void aClosedContextKeepsNoClassLoaderAlive() throws Exception {
        AtomicReference<TlsContext> kept = new AtomicReference<>();
        WeakReference<ClassLoader> loader = openInAnApplication(kept);
        // Another application's context keeps the thread that the first one started.
        try (TlsContext other = polled().open()) {
            System.gc();
            assertThat(loader.get()).as("while it is open").isNotNull();
            kept.get().close();
            for (int round = 0; round < 20 && loader.get() != null; round++) {
                System.gc();
            }
            assertThat(loader.get()).isNull();
            assertThat(served(other)).isEqualTo("first");
            deploy("second");
            assertThat(kept.get().reload()).isTrue();
            assertThat(served(kept.get())).isEqualTo("second");
        }
    }

    /** On a thread of the application's, with its class on the stack, its resolver and its listener. */
    private WeakReference<ClassLoader> openInAnApplication(AtomicReference<TlsContext> opened) throws Exception {
        ClassLoader loader = new URLClassLoader(new URL[0], getClass().getClassLoader());
        Object application = Proxy.newProxyInstance(
                loader,
                new Class<?>[] {Runnable.class, TlsListener.class, PlaceholderResolver.class},
                (self, method, arguments) -> {
                    if (method.getName().equals("run")) {
                        new InheritableThreadLocal<>().set(self);
                        SSLContextParameters parameters = polled();
                        parameters.setContext((PlaceholderResolver) self);
                        opened.set(parameters.open());
                        opened.get().addListener((TlsListener) self);
                    }
                    return null;
                });
        Thread thread = new Thread((Runnable) application);
        thread.setContextClassLoader(loader);
        thread.start();
        thread.join();
        return new WeakReference<>(loader);
    }

    private SSLContextParameters polled() {
        Path keys = folder.resolve("keys.pem");
        SSLContextParameters parameters = TestFiles.parameters(
                TestFiles.store(Files.exists(keys) ? keys : deploy("first"), null),
                TestFiles.store(CA.chainPem(), null));
        parameters.setReload(new ReloadParameters());
        parameters.getReload().setInterval("20ms");
        return parameters;
    }

    private Path deploy(String name) {
        TestCertificate identity = CA.localhost(name);
        return TestFiles.write(folder.resolve("keys.pem"), identity.keyPem() + identity.chainPem());
    }

    static BlockingQueue<String> eventsOf(TlsContext tls) {
        BlockingQueue<String> events = new LinkedBlockingQueue<>();
        tls.addListener(new TlsListener() {
            @Override
            public void reloaded() {
                events.add("reloaded");
            }

            @Override
            public void reloadFailed(TlsConfigurationException failure) {
                events.add(failure.getMessage());
            }
        });
        return events;
    }
}
