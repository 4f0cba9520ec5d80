package dev.jsse.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import com.sun.management.UnixOperatingSystemMXBean;
import dev.jsse.spring.boot.TlsContexts;
import dev.jsse.testing.DirectBuffers;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import javax.management.JMException;
import javax.management.ObjectName;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLSocket;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.slf4j.LoggerFactory;

/**
 * A Conscrypt engine holds two descriptors and its buffers until it is freed. The collector would free it in the end,
 * so descriptors are counted after each few connections, with no collection asked for.
 */
@Tag("slow")
@EnabledOnOs(OS.LINUX)
@EnabledIfSystemProperty(named = "native.library", matches = "conscrypt")
class LeakTest extends ServerContract {

    private static final int CONNECTIONS = Integer.getInteger("leak.connections", 3_000);
    private static final int ROTATIONS = 10;
    private static final int ROUNDS_BETWEEN_COUNTS = 10;

    /** Fewer than one way of ending would leave behind between two counts. */
    private static final int SPARE_DESCRIPTORS = 2 * ROUNDS_BETWEEN_COUNTS - 4;

    /** For compiled code and the allocator's arenas. An engine that is never freed takes over 30 KiB. */
    private static final long SPARE_BYTES = 24L << 20;

    private static final byte[] REQUEST = "GET / HTTP/1.1\r\nHost: localhost\r\n".getBytes(StandardCharsets.US_ASCII);

    private interface Visit {
        void pay(Socket plain) throws IOException;
    }

    @Test
    void descriptorsAndNativeMemoryStayFlat() throws IOException {
        requireClientCertificates();
        config("reload.enabled", false);
        rotate(0);
        try (RunningServer server = start(ServerVariant.all().get(0))) {
            Logger log = (Logger) LoggerFactory.getLogger(Logger.ROOT_LOGGER_NAME);
            Level level = log.getLevel();
            log.setLevel(Level.OFF);
            try {
                soak(server);
            } finally {
                log.setLevel(level);
            }
        }
    }

    private void soak(RunningServer server) throws IOException {
        List<Visit> visits = visits();
        int rounds = CONNECTIONS / visits.size();
        int warmUp = Math.min(rounds / 2, 1_500);
        round(visits, server.port());
        memory();
        long descriptors = descriptors();
        long memory = 0;
        for (int round = 1; round <= rounds; round++) {
            round(visits, server.port());
            if (round % ROUNDS_BETWEEN_COUNTS == 0) {
                await().pollDelay(Duration.ZERO)
                        .pollInterval(Duration.ofMillis(20))
                        .untilAsserted(() -> assertThat(descriptors()).isLessThan(descriptors + SPARE_DESCRIPTORS));
            }
            if (round % (rounds / ROTATIONS) == 0) {
                rotate(round);
                assertThat(server.application()
                                .getBean(TlsContexts.class)
                                .global()
                                .orElseThrow()
                                .reload())
                        .isTrue();
            }
            if (round == warmUp) {
                memory = memory();
            }
        }
        long grown = memory() - memory;
        System.out.printf(
                "%d connections: %+d descriptors, %+d KiB%n", CONNECTIONS, descriptors() - descriptors, grown >> 10);
        assertThat(grown).isLessThan(SPARE_BYTES);
    }

    private void rotate(int number) {
        TestFiles.writeKeys(keys, CA.localhost("server-" + number));
    }

    private static void round(List<Visit> visits, int port) throws IOException {
        for (Visit visit : visits) {
            try (Socket plain = new Socket(InetAddress.getLoopbackAddress(), port)) {
                plain.setTcpNoDelay(true);
                plain.setSoTimeout(30_000);
                // Closing sends a reset, which also keeps the ports from running out.
                plain.setSoLinger(true, 0);
                visit.pay(plain);
            }
        }
    }

    /** Each way for a connection to end. */
    private static List<Visit> visits() throws IOException {
        SSLContext alice = context(ALICE);
        SSLContext mallory = context(CA.issue("expired").expired().build());
        SSLEngine engine = alice.createSSLEngine();
        ByteBuffer first = ByteBuffer.allocate(engine.getSession().getPacketBufferSize());
        engine.wrap(ByteBuffer.allocate(0), first);
        engine.closeOutbound();
        byte[] hello = Arrays.copyOf(first.array(), first.position());
        return List.of(
                plain -> {
                    try (SSLSocket socket = request(alice, plain, "Connection: close\r\n")) {
                        assertThat(socket.getInputStream().readAllBytes()).startsWith('H');
                    }
                },
                plain -> {
                    try (SSLSocket socket = request(alice, plain, "")) {
                        assertThat(socket.getInputStream().read()).isEqualTo('H');
                    }
                },
                plain -> {
                    try (SSLSocket socket = request(alice, plain, "")) {
                        assertThat(socket.getInputStream().read()).isEqualTo('H');
                        plain.close();
                    }
                },
                plain -> assertThatThrownBy(() -> {
                            try (SSLSocket socket = request(mallory, plain, "")) {
                                if (socket.getInputStream().read() < 0) {
                                    throw new IOException("Closed");
                                }
                            }
                        })
                        .isInstanceOf(IOException.class),
                plain -> {
                    plain.getOutputStream().write(hello);
                    assertThat(plain.getInputStream().read()).isEqualTo(hello[0]);
                },
                plain -> plain.getOutputStream().write(hello, 0, hello.length / 2));
    }

    private static SSLContext context(TestCertificate identity) {
        return TestFiles.parameters(identity, CA).createClientSSLContext();
    }

    private static SSLSocket request(SSLContext context, Socket plain, String header) throws IOException {
        SSLSocket socket =
                (SSLSocket) context.getSocketFactory().createSocket(plain, "localhost", plain.getPort(), false);
        try {
            socket.getOutputStream().write(REQUEST);
            socket.getOutputStream().write((header + "\r\n").getBytes(StandardCharsets.US_ASCII));
            return socket;
        } catch (IOException e) {
            socket.close();
            throw e;
        }
    }

    private static long descriptors() {
        return ((UnixOperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean()).getOpenFileDescriptorCount();
    }

    /** Resident memory, without the Java heap. */
    private static long memory() throws IOException {
        DirectBuffers.collect();
        trimNativeHeap();
        long total = 0;
        boolean heap = false;
        for (String line : Files.readAllLines(Path.of("/proc/self/smaps"))) {
            if (line.matches("\\p{XDigit}+-\\p{XDigit}+ .*")) {
                // A heap with compressed pointers lies below 32 GiB, and nothing else that grows does.
                heap = Long.compareUnsigned(Long.parseUnsignedLong(line.split("-")[0], 16), 32L << 30) < 0;
            } else if (!heap && line.startsWith("Anonymous:")) {
                total += Long.parseLong(line.replaceAll("\\D", "")) << 10;
            }
        }
        return total;
    }

    /** The C library keeps what was freed, so the figure would be the most that ever waited for the collector. */
    private static void trimNativeHeap() {
        try {
            ManagementFactory.getPlatformMBeanServer()
                    .invoke(
                            new ObjectName("com.sun.management:type=DiagnosticCommand"),
                            "systemTrimNativeHeap",
                            null,
                            null);
        } catch (JMException e) {
            throw new IllegalStateException("This JVM can't trim its native heap", e);
        }
    }
}
