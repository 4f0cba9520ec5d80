package dev.jsse.internal.handshake;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.HandshakeFailure;
import dev.jsse.TlsContext;
import dev.jsse.internal.context.DefaultTlsSide;
import dev.jsse.testing.Failures;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLParameters;
import org.junit.jupiter.api.Test;

/** The reader of a stranger's first bytes. */
class ClientHelloTest {

    private static final long SEED = 20_261_223;
    private static final TestCertificate CA = TestCertificate.ca("Our CA");

    @Test
    void itReadsWhatTheJdkOffers() throws SSLException {
        ClientHello hello = received(hello(parameters -> {})).hello();

        assertThat(hello.protocols()).containsExactly("TLSv1.3", "TLSv1.2");
        assertThat(hello.serverName()).isEqualTo("shop.example.test");
        assertThat(hello.applicationProtocols()).containsExactly("h2", "http/1.1");
        assertThat(hello.groups()).contains("x25519", "secp256r1", "secp521r1");
        assertThat(hello.signatureSchemes()).contains("ecdsa_secp256r1_sha256", "rsa_pss_rsae_sha256", "ed25519");
        assertThat(hello.suites())
                .isEqualTo(Arrays.stream(client().getEnabledCipherSuites())
                        .filter(suite -> !suite.endsWith("_SCSV"))
                        .toList());
    }

    @Test
    void aHelloIsTheSameInRecordsOfAnySize() throws SSLException {
        byte[] whole = hello(parameters -> {});
        for (int size : List.of(1, 3, 100)) {
            assertThat(received(inRecordsOf(size, whole)).hello())
                    .isNotNull()
                    .isEqualTo(received(whole).hello());
        }
    }

    @Test
    void everyPartOfAHelloIsNone() throws SSLException {
        byte[] whole = hello(parameters -> {});
        for (int length = 0; length < whole.length; length++) {
            ReceivedBytes part = received(Arrays.copyOf(whole, length));
            assertThat(part.hello()).isNull();
            assertThat(part.isOtherProtocol()).isFalse();
        }
    }

    @Test
    void noMoreThanTheLimitIsKept() {
        ReceivedBytes received = new ReceivedBytes();
        for (int i = 0; i < 100; i++) {
            received.add(ByteBuffer.allocate(1000), 0);
        }
        assertThat(received.length()).isEqualTo(ReceivedBytes.MOST_BYTES);
    }

    @Test
    void damagedHellosAreReadOrRejectedAndNeverThrow() throws SSLException {
        Random random = new Random(SEED);
        List<byte[]> samples = samples();
        int read = 0;
        int rounds = 20_000;
        for (int round = 0; round < rounds; round++) {
            ReceivedBytes received = received(damaged(samples.get(round % samples.size()), random));
            received.alert();
            received.hasEmptyChain();
            received.goesOnAfterHello();
            received.isOtherProtocol();
            read += received.hello() == null ? 0 : 1;
        }
        assertThat(read).as("both outcomes are reached").isBetween(rounds / 10, rounds * 9 / 10);
    }

    @Test
    void eachDamagedHelloGivesOneLineThatIsSafeToLog() throws SSLException {
        Random random = new Random(SEED);
        List<byte[]> samples = samples();
        try (TlsContext context =
                        TestFiles.parameters(CA.localhost("server"), CA).open();
                HandshakeLog log = new HandshakeLog()) {
            Failures failures = Failures.of(context);
            HandshakeTrackers trackers = ((DefaultTlsSide) context.server()).trackers();
            for (int round = 0; round < 2000; round++) {
                HandshakeTracker tracker = trackers.track(new HostilePeer());
                tracker.received(ByteBuffer.wrap(damaged(samples.get(round % samples.size()), random)));
                tracker.asked(null, null);
                tracker.failed(new SSLException("It said\r\n" + "x".repeat(round)));

                List<HandshakeFailure> heard = failures.take();
                assertThat(heard).hasSize(1);
                assertThat(heard.get(0).toString())
                        .doesNotContainPattern("[\\p{Cc}\\p{Cf}]|to DEBUG")
                        .hasSizeLessThan(2500);
            }
            assertThat(log.lines()).hasSizeBetween(5, 20);
        }
    }

    private record HostilePeer() implements HandshakeTracker.Connection {

        @Override
        public boolean getUseClientMode() {
            return false;
        }

        @Override
        public String peer() {
            return HandshakeTracker.address("a\nb", 1);
        }

        @Override
        public SSLParameters getSSLParameters() {
            return null;
        }
    }

    private static List<byte[]> samples() throws SSLException {
        byte[] usual = hello(parameters -> {});
        return List.of(
                usual, inRecordsOf(64, usual), hello(parameters -> parameters.setProtocols(new String[] {"TLSv1.2"})));
    }

    /** Lengths are what a reader trips on, so the values at their edges come often. */
    private static byte[] damaged(byte[] sample, Random random) {
        int length = random.nextInt(10) == 0 ? 1 + random.nextInt(2 * sample.length) : sample.length;
        byte[] bytes = Arrays.copyOf(sample, length);
        for (int changes = 1 + random.nextInt(6); changes > 0; changes--) {
            int at = random.nextInt(bytes.length);
            int[] values = {0, 0xff, 0x80, '\n', bytes[at] + 1, bytes[at] - 1, random.nextInt()};
            bytes[at] = (byte) values[random.nextInt(values.length)];
        }
        return bytes;
    }

    static byte[] inRecordsOf(int size, byte[] record) {
        ByteBuffer records = ByteBuffer.allocate(6 * record.length);
        for (int at = 5; at < record.length; at += size) {
            int count = Math.min(size, record.length - at);
            records.put(record, 0, 3).putShort((short) count).put(record, at, count);
        }
        return Arrays.copyOf(records.array(), records.position());
    }

    private static ReceivedBytes received(byte[] bytes) {
        ReceivedBytes received = new ReceivedBytes();
        received.add(ByteBuffer.wrap(bytes), 0);
        return received;
    }

    private static SSLEngine client() {
        SSLEngine client = PlainJsse.context(null, CA).createSSLEngine("shop.example.test", 443);
        client.setUseClientMode(true);
        return client;
    }

    private static byte[] hello(Consumer<SSLParameters> limits) throws SSLException {
        SSLEngine client = client();
        SSLParameters parameters = client.getSSLParameters();
        parameters.setApplicationProtocols(new String[] {"h2", "http/1.1"});
        limits.accept(parameters);
        client.setSSLParameters(parameters);
        ByteBuffer out = ByteBuffer.allocate(20_000);
        client.wrap(ByteBuffer.allocate(0), out);
        return Arrays.copyOf(out.array(), out.position());
    }
}
