package dev.jsse.benchmarks;

import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Writes the keys, certificates and revocation lists of one run. */
final class Pki {

    static final String PASSWORD = TestFiles.PASSWORD;
    static final String P256 = "p256.p12";
    static final String RSA = "rsa.p12";
    static final String CLIENT = "client.p12";
    static final String TRUST = "trust.p12";
    static final int SITES = 1_000;
    static final int FEW_CAS = 150;
    static final int MANY_CAS = 1_500;
    static final int REVOKED = 100_000;

    private Pki() {}

    static String host(int site) {
        return "site" + site + ".test";
    }

    static Path site(Path folder, int site) {
        return folder.resolve("sites").resolve(host(site) + ".pem");
    }

    static Path bundle(Path folder, int authorities) {
        return folder.resolve("cas-" + authorities + ".pem");
    }

    static Path crl(Path folder, int entries) {
        return folder.resolve("revoked-" + entries + ".crl");
    }

    static void write(Path folder) throws IOException {
        Files.createDirectories(folder.resolve("sites"));
        TestCertificate ca = TestCertificate.ca("Benchmark CA");
        TestFiles.writeKeys(folder.resolve(P256), ca.localhost("server"));
        TestFiles.writeKeys(
                folder.resolve(RSA), ca.issue("server").names("localhost").rsa().build());
        TestFiles.writeKeys(folder.resolve(CLIENT), ca.issue("client").build());
        TestFiles.write(folder.resolve(TRUST), TestFiles.trustStore("PKCS12", ca));
        for (int i = 0; i < SITES; i++) {
            TestCertificate site = ca.issue(host(i)).names(host(i)).build();
            TestFiles.write(site(folder, i), site.keyPem() + site.chainPem());
        }
        List<TestCertificate> others = IntStream.range(1, MANY_CAS)
                .mapToObj(i -> TestCertificate.ca("Certification Authority " + i))
                .toList();
        for (int size : List.of(1, FEW_CAS, MANY_CAS)) {
            TestFiles.writeTrust(
                    bundle(folder, size),
                    Stream.concat(others.stream().limit(size - 1), Stream.of(ca))
                            .toArray(TestCertificate[]::new));
        }
        for (int size : List.of(1, REVOKED)) {
            List<BigInteger> serials = LongStream.rangeClosed(1, size)
                    .mapToObj(BigInteger::valueOf)
                    .toList();
            TestFiles.write(crl(folder, size), ca.crl(Instant.now().plus(Duration.ofDays(1)), serials));
        }
    }
}
