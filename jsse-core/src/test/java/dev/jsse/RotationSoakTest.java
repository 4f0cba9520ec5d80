package dev.jsse;

import static dev.jsse.Fixtures.CA;
import static dev.jsse.Fixtures.SERVER;
import static dev.jsse.Fixtures.TLS_1_2;
import static dev.jsse.Fixtures.TLS_1_3;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.sun.management.UnixOperatingSystemMXBean;
import dev.jsse.internal.context.DefaultTlsSide;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.ref.PhantomReference;
import java.lang.ref.WeakReference;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * Rotates keys under 16 threads of mutual handshakes on loopback. {@code -Dsoak.rotations=1000} is the long version.
 */
class RotationSoakTest {

    private static final int THREADS = 16;
    private static final int ROTATIONS = Integer.getInteger("soak.rotations", 40);
    private static final int WARM_UP = Math.max(10, ROTATIONS / 10);
    private static final long HEAP_NOISE = 2 << 20;

    private record Usage(int threads, long descriptors, long heap) {}

    private final Queue<Exception> failures = new ConcurrentLinkedQueue<>();
    private final AtomicLong handshakes = new AtomicLong();
    private final Semaphore reloads = new Semaphore(0);
    private final List<WeakReference<Object>> generations = new ArrayList<>();
    private final Queue<PhantomReference<Socket>> sockets = new ConcurrentLinkedQueue<>();

    /** Each handshake holds the read lock, so that usage can be measured with none under way. */
    private final ReadWriteLock quiet = new ReentrantReadWriteLock(true);

    private volatile boolean running = true;

    @Test
    @Timeout(value = 20, unit = TimeUnit.MINUTES)
    void noHandshakeFailsAndNothingGrows(@TempDir Path folder) throws Exception {
        Path file = TestFiles.write(folder.resolve("identity.pem"), SERVER.keyPem() + SERVER.chainPem());
        SSLContextParameters parameters =
                TestFiles.parameters(TestFiles.store(file, null), TestFiles.store(CA.chainPem(), null));
        parameters.getServerParameters().setClientAuthentication(ClientAuthentication.REQUIRE);
        parameters.setReload(new ReloadParameters());
        parameters.getReload().setInterval("5ms");
        ExecutorService pool = Executors.newFixedThreadPool(2 * THREADS);
        try (TlsContext tls = parameters.open();
                ServerSocket listener = tls.sslContext()
                        .getServerSocketFactory()
                        .createServerSocket(0, 2 * THREADS, InetAddress.getLoopbackAddress())) {
            tls.addListener(new TlsListener() {
                @Override
                public void reloaded() {
                    reloads.release();
                }
            });
            for (int i = 0; i < THREADS; i++) {
                String protocol = i % 2 == 0 ? TLS_1_3 : TLS_1_2;
                pool.execute(() -> serve(listener));
                pool.execute(() -> connect(tls.sslContext().getSocketFactory(), listener.getLocalPort(), protocol));
            }
            rotate(tls, file, WARM_UP);
            Usage before = usage();
            long handshakesBefore = handshakes.get();
            rotate(tls, file, ROTATIONS);
            Usage after = usage();
            running = false;
            System.out.printf(
                    "%d rotations, %d handshakes, %d failed; before %s, after %s%n",
                    ROTATIONS, handshakes.get() - handshakesBefore, failures.size(), before, after);

            assertThat(failures).isEmpty();
            assertThat(after.threads()).isLessThanOrEqualTo(before.threads());
            assertThat(after.descriptors())
                    .as("the watcher may have a file open")
                    .isLessThanOrEqualTo(before.descriptors() + 1);
            assertThat(after.heap()).isLessThan(before.heap() + HEAP_NOISE);
            assertThat(generations.stream().filter(generation -> generation.get() != null))
                    .as("generations still reachable")
                    .hasSizeLessThanOrEqualTo(2);
        } finally {
            running = false;
            pool.shutdown();
            assertThat(pool.awaitTermination(1, TimeUnit.MINUTES)).isTrue();
        }
    }

    private void rotate(TlsContext tls, Path file, int times) throws InterruptedException {
        for (int i = 0; i < times; i++) {
            generations.add(new WeakReference<>(
                    ((DefaultTlsSide) tls.server()).generation().context()));
            TestCertificate next = CA.localhost("generation");
            TestFiles.write(file, next.keyPem() + next.chainPem());
            assertThat(reloads.tryAcquire(1, TimeUnit.MINUTES)).isTrue();
            long target = handshakes.get() + THREADS;
            await().pollInSameThread()
                    .pollInterval(Duration.ofMillis(5))
                    .atMost(Duration.ofMinutes(1))
                    .until(() -> handshakes.get() >= target || !failures.isEmpty());
        }
    }

    private void serve(ServerSocket listener) {
        while (!listener.isClosed()) {
            try {
                echo(listener.accept());
            } catch (IOException e) {
                if (running) {
                    failures.add(e);
                }
            }
        }
    }

    private void echo(Socket accepted) throws IOException {
        sockets.add(new PhantomReference<>(accepted, null));
        try (Socket socket = accepted) {
            socket.setTcpNoDelay(true);
            socket.getOutputStream().write(socket.getInputStream().read());
        }
    }

    private void connect(SSLSocketFactory factory, int port, String protocol) {
        while (running) {
            quiet.readLock().lock();
            try (SSLSocket socket = (SSLSocket) factory.createSocket("localhost", port)) {
                sockets.add(new PhantomReference<>(socket, null));
                socket.setEnabledProtocols(new String[] {protocol});
                socket.setTcpNoDelay(true);
                socket.setSoTimeout(60_000);
                socket.getOutputStream().write(42);
                if (!Arrays.equals(socket.getInputStream().readAllBytes(), new byte[] {42})) {
                    throw new IOException("No echo");
                }
                handshakes.incrementAndGet();
            } catch (IOException e) {
                if (running) {
                    failures.add(e);
                }
            } finally {
                quiet.readLock().unlock();
            }
        }
    }

    /** Java 17's TLS sockets have finalizers, so closed ones fill the heap until that thread has had its turn. */
    private void awaitCollectedSockets() {
        await("closed sockets are collected")
                .pollInSameThread()
                .atMost(Duration.ofMinutes(1))
                .until(() -> {
                    System.gc();
                    sockets.removeIf(socket -> socket.refersTo(null));
                    return sockets.isEmpty();
                });
    }

    private Usage usage() {
        quiet.writeLock().lock();
        try {
            awaitCollectedSockets();
            // The serial collector leaves some dead space in all but every fourth full collection.
            long heap = Long.MAX_VALUE;
            for (int i = 0; i < 4; i++) {
                System.gc();
                heap = Math.min(
                        heap,
                        ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed());
            }
            long descriptors = ManagementFactory.getOperatingSystemMXBean() instanceof UnixOperatingSystemMXBean unix
                    ? unix.getOpenFileDescriptorCount()
                    : 0;
            return new Usage(ManagementFactory.getThreadMXBean().getThreadCount(), descriptors, heap);
        } finally {
            quiet.writeLock().unlock();
        }
    }
}
