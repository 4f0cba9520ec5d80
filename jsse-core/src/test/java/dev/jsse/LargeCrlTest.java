package dev.jsse;

import static dev.jsse.PeerRefusedException.Reason.REVOKED;
import static dev.jsse.TestPki.trusting;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A long CRL is read as a stream, and gives the verdicts of a short one. */
class LargeCrlTest {

    private static final TestCertificate ROOT = TestCertificate.ca("Root");
    private static final TestCertificate GOOD = ROOT.localhost("good");
    private static final TestCertificate BAD = ROOT.localhost("bad");
    private static final byte[] DER = crl(3_000, 159);
    private static final String PEM = TestFiles.pem("X509 CRL", DER);

    @TempDir
    Path folder;

    @Test
    void eachWayOfSavingItGivesTheSameVerdicts() {
        String other = TestCertificate.ca("Other").crl();
        for (Path file : List.of(
                TestFiles.write(folder.resolve("der"), DER),
                TestFiles.write(folder.resolve("padded"), Arrays.copyOf(DER, DER.length + 2)),
                TestFiles.write(folder.resolve("joined"), other + PEM.replace("\n", "\r\n")),
                TestFiles.write(folder.resolve("with text"), "\uFEFFIssuer: Root\n" + PEM))) {
            trusting(ROOT).crls(file).admits(GOOD).refuses(REVOKED, BAD);
        }
    }

    @Test
    void oneThatIsCutShortOrAlteredIsRefused() {
        assertRefused(TestFiles.write(folder.resolve("der"), Arrays.copyOf(DER, DER.length - 1)), "cut short");
        assertRefused(TestFiles.write(folder.resolve("pem"), PEM.substring(0, PEM.length() - 10)), "cut short");
        byte[] altered = DER.clone();
        int at = new String(DER, StandardCharsets.ISO_8859_1).indexOf("\0".repeat(12), DER.length / 2);
        altered[at + 1] = 1;
        assertRefused(TestFiles.write(folder.resolve("altered"), altered), "signature that does not verify");
    }

    @Test
    void oneBeyondTheLimitIsRefusedUnread() throws IOException {
        Path file = folder.resolve("huge.crl");
        try (RandomAccessFile sparse = new RandomAccessFile(file.toFile(), "rw")) {
            sparse.setLength(128 * 1024 * 1024 + 1);
        }
        assertRefused(file, "the limit is 128 MiB");
    }

    /** Long serial numbers reach the size with few entries. */
    @Test
    @Tag("slow")
    void twentyMegabytesLoadFromCrlsAndFromATrustDirectory() {
        byte[] der = crl(20_000, 8_000);
        assertThat(der).hasSizeGreaterThan(20_000_000);
        Path file = TestFiles.write(folder.resolve("root.crl"), der);
        trusting(ROOT).crls(file).admits(GOOD).refuses(REVOKED, BAD);
        TestFiles.write(folder.resolve("root.pem"), ROOT.chainPem());
        TestPki directory = trusting(ROOT);
        directory.parameters().getTrustManagers().setKeyStore(TestFiles.store(folder, null));
        directory.admits(GOOD).refuses(REVOKED, BAD);
    }

    private static void assertRefused(Path file, String words) {
        assertThatThrownBy(trusting(ROOT).crls(file).parameters()::createSSLContext)
                .isInstanceOf(TlsConfigurationException.class)
                .hasMessageContaining(words);
    }

    private static byte[] crl(int entries, int serialBits) {
        Stream<BigInteger> others = IntStream.range(0, entries)
                .mapToObj(i -> BigInteger.ONE.shiftLeft(serialBits - 1).add(BigInteger.valueOf(i)));
        return ROOT.crl(
                Instant.now().plus(Duration.ofDays(1)),
                Stream.concat(others, Stream.of(BAD.certificate().getSerialNumber()))
                        .toList());
    }
}
