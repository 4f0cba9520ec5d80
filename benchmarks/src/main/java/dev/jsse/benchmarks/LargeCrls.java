package dev.jsse.benchmarks;

import dev.jsse.PeerRefusedException;
import dev.jsse.RevocationParameters;
import dev.jsse.SSLContextParameters;
import dev.jsse.TlsContext;
import dev.jsse.internal.Der;
import dev.jsse.testing.Handshake;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.management.ManagementFactory;
import java.lang.ref.Reference;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.cert.CertificateFactory;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import org.bouncycastle.asn1.BERTags;
import org.bouncycastle.asn1.DERBitString;
import org.bouncycastle.operator.ContentSigner;

/** The heap that a long CRL takes. Its entries have random serial numbers of 20 bytes, random dates and a reason. */
final class LargeCrls {

    static final String LIMIT = "the target";

    private static final int MAX_BYTES_PER_ENTRY = 48;
    private static final int HEAP_ENTRIES = 100_000;
    private static final int REPLACED_ENTRIES = 1_000_000;
    private static final String KEY_COMPROMISE = "300c300a0603551d1504030a0101";
    private static final DateTimeFormatter UTC_TIME =
            DateTimeFormatter.ofPattern("yyMMddHHmmss'Z'", Locale.ROOT).withZone(ZoneOffset.UTC);

    private LargeCrls() {}

    static Table heap(Path parent) throws Exception {
        Path folder = Files.createDirectories(parent.resolve("large-crls"));
        TestCertificate ca = writeKeys(folder);
        Path file = TestFiles.write(folder.resolve("ca.crl"), crl(ca, 1, BigInteger.ONE));
        // The first load brings the classes and their caches.
        parameters(folder).createSSLContext();
        TestFiles.write(file, crl(ca, HEAP_ENTRIES, BigInteger.ONE));
        Table table = new Table("heap kept for each of 100,000 entries", "bytes", LIMIT);
        table.add(LIMIT, MAX_BYTES_PER_ENTRY);
        table.add("the file", (double) Files.size(file) / HEAP_ENTRIES);
        table.add(Contender.STARTER.label(), heapPerEntry(parameters(folder)::createSSLContext));
        table.add(Contender.JSSE.label(), heapPerEntry(() -> {
            try (InputStream in = Files.newInputStream(file)) {
                return CertificateFactory.getInstance("X.509").generateCRLs(in);
            }
        }));
        return table;
    }

    /** Fails unless a JVM with 256 MB adopts the new CRL and serves every handshake meanwhile. */
    static Table replace(Path parent, boolean pem) throws Exception {
        Path folder = Files.createDirectories(parent.resolve("large-crls"));
        TestCertificate ca = writeKeys(folder);
        TestCertificate revoked = ca.issue("revoked").build();
        TestFiles.writeKeys(folder.resolve("revoked.p12"), revoked);
        for (String name : List.of("ca.crl", "next.crl")) {
            BigInteger last = name.equals("ca.crl")
                    ? BigInteger.ONE
                    : revoked.certificate().getSerialNumber();
            byte[] der = crl(ca, REPLACED_ENTRIES, last);
            TestFiles.write(
                    folder.resolve(name),
                    pem ? TestFiles.pem("X509 CRL", der).getBytes(StandardCharsets.US_ASCII) : der);
        }
        long megabytes = Files.size(folder.resolve("next.crl")) / 1_000_000;
        Process server = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx256m",
                        Libraries.NONE.option(),
                        "-XX:+ExitOnOutOfMemoryError",
                        "-cp",
                        System.getProperty("java.class.path"),
                        LargeCrls.class.getName(),
                        folder.toString())
                .redirectErrorStream(true)
                .start();
        List<String> lines = server.inputReader(StandardCharsets.UTF_8).lines().toList();
        if (server.waitFor() != 0) {
            throw new IllegalStateException(String.join(System.lineSeparator(), lines));
        }
        String[] figures = lines.get(lines.size() - 1).split(" ", -1);
        Table table = new Table(
                "1,000,000 entries as " + megabytes + " MB of " + (pem ? "PEM" : "DER") + " under -Xmx256m, with "
                        + figures[2] + " handshakes served meanwhile and none failed",
                "s",
                "the first load");
        table.add("the first load", Long.parseLong(figures[0]) / 1e9);
        table.add("the replacement", Long.parseLong(figures[1]) / 1e9);
        return table;
    }

    /** The server. It prints the CPU time of each load, and the number of handshakes during the second. */
    public static void main(String[] arguments) throws Exception {
        Path folder = Path.of(arguments[0]);
        long start = Trial.CLOCK.getCurrentThreadCpuTime();
        try (TlsContext context = parameters(folder).open()) {
            long load = Trial.CLOCK.getCurrentThreadCpuTime() - start;
            SSLContext server = context.server().sslContext();
            connect(folder, "revoked.p12", server);
            FutureTask<Long> reload = new FutureTask<>(() -> {
                Files.move(folder.resolve("next.crl"), folder.resolve("ca.crl"), StandardCopyOption.ATOMIC_MOVE);
                context.reload();
                return Trial.CLOCK.getCurrentThreadCpuTime();
            });
            new Thread(reload).start();
            int served = 0;
            for (; !reload.isDone(); served++) {
                connect(folder, Pki.CLIENT, server);
            }
            long replacement = reload.get();
            try {
                connect(folder, "revoked.p12", server);
                throw new IllegalStateException("The new CRL is not in use");
            } catch (SSLException e) {
                if (!(e.getCause() instanceof PeerRefusedException refused)
                        || refused.getReason() != PeerRefusedException.Reason.REVOKED) {
                    throw e;
                }
            }
            System.out.println(load + " " + replacement + " " + served);
        }
    }

    /** A new client each time, so that no session resumes. */
    private static void connect(Path folder, String keys, SSLContext server) throws Exception {
        Handshake.between(JsseContexts.of(folder.resolve(keys), folder.resolve(Pki.TRUST)), server)
                .clientName();
    }

    private static TestCertificate writeKeys(Path folder) {
        TestCertificate ca = TestCertificate.ca("Large CA");
        TestFiles.writeKeys(folder.resolve(Pki.P256), ca.localhost("server"));
        TestFiles.writeKeys(folder.resolve(Pki.CLIENT), ca.issue("client").build());
        TestFiles.write(folder.resolve(Pki.TRUST), TestFiles.trustStore("PKCS12", ca));
        return ca;
    }

    private static SSLContextParameters parameters(Path folder) {
        SSLContextParameters parameters = TestFiles.parameters(
                TestFiles.store(folder.resolve(Pki.P256), Pki.PASSWORD),
                TestFiles.store(folder.resolve(Pki.TRUST), Pki.PASSWORD));
        Objects.requireNonNull(parameters.getServerParameters()).setClientAuthentication("REQUIRE");
        RevocationParameters revocation = new RevocationParameters();
        revocation.getCrls().add(folder.resolve("ca.crl").toString());
        Objects.requireNonNull(parameters.getTrustManagers()).setRevocation(revocation);
        return parameters;
    }

    private static double heapPerEntry(Callable<Object> load) throws Exception {
        long before = usedHeap();
        Object kept = load.call();
        try {
            return (double) (usedHeap() - before) / HEAP_ENTRIES;
        } finally {
            Reference.reachabilityFence(kept);
        }
    }

    private static long usedHeap() {
        ManagementFactory.getMemoryMXBean().gc();
        ManagementFactory.getMemoryMXBean().gc();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }

    /** Bouncy Castle's builder would need a gigabyte for a million entries. */
    private static byte[] crl(TestCertificate ca, int size, BigInteger lastSerial) throws IOException {
        Random random = new Random(size);
        Instant now = Instant.now();
        Der reason = Der.read(HexFormat.of().parseHex(KEY_COMPROMISE));
        ByteArrayOutputStream entries = new ByteArrayOutputStream();
        for (int i = 1; i <= size; i++) {
            BigInteger serial = i == size ? lastSerial : new BigInteger(159, random);
            Der date = time(now.minusSeconds(random.nextInt(100_000_000)));
            entries.writeBytes(Der.sequence(Der.of(Der.INTEGER, serial.toByteArray()), date, reason)
                    .encoded());
        }
        ContentSigner signer = ca.signer();
        Der algorithm = Der.read(signer.getAlgorithmIdentifier().getEncoded());
        Der signed = Der.sequence(
                Der.of(Der.INTEGER, new byte[] {1}),
                algorithm,
                Der.read(ca.certificate().getSubjectX500Principal().getEncoded()),
                time(now),
                time(now.plus(Duration.ofDays(1))),
                Der.of(Der.SEQUENCE, entries.toByteArray()));
        try (OutputStream out = signer.getOutputStream()) {
            out.write(signed.encoded());
        }
        Der signature = Der.read(new DERBitString(signer.getSignature()).getEncoded());
        return Der.sequence(signed, algorithm, signature).encoded();
    }

    private static Der time(Instant time) {
        return Der.of(BERTags.UTC_TIME, UTC_TIME.format(time).getBytes(StandardCharsets.US_ASCII));
    }
}
