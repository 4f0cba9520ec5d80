package dev.jsse.internal.material;

import static dev.jsse.internal.material.Samples.AES;
import static dev.jsse.internal.material.Samples.EC;
import static dev.jsse.internal.material.Samples.ROOT;
import static dev.jsse.internal.material.Samples.SECRET;
import static dev.jsse.internal.material.Samples.base64;
import static dev.jsse.internal.material.Samples.encoded;
import static dev.jsse.internal.material.Samples.pem;
import static dev.jsse.internal.material.Samples.pkcs12;
import static dev.jsse.internal.material.Samples.utf8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.KeyStoreParameters;
import dev.jsse.testing.ForkedJvm;
import dev.jsse.testing.TestFiles;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStoreException;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.DEROctetString;
import org.bouncycastle.asn1.misc.ScryptParams;
import org.bouncycastle.asn1.pkcs.EncryptedPrivateKeyInfo;
import org.bouncycastle.asn1.pkcs.MacData;
import org.bouncycastle.asn1.pkcs.PBEParameter;
import org.bouncycastle.asn1.pkcs.PBKDF2Params;
import org.bouncycastle.asn1.pkcs.PKCSObjectIdentifiers;
import org.bouncycastle.asn1.pkcs.Pfx;
import org.bouncycastle.asn1.x509.AlgorithmIdentifier;
import org.junit.jupiter.api.Test;

/** Loads absurd files in a JVM with a heap of 128 MiB. */
class LimitsTest extends Loading {

    private static final int LIMIT = 16 * 1024 * 1024;
    private static final byte[] SALT = new byte[8];
    private static final ASN1ObjectIdentifier SCRYPT = new ASN1ObjectIdentifier("1.3.6.1.4.1.11591.4.11");

    private final Map<Path, String> expected = new LinkedHashMap<>();

    @Test
    void oversizedFilesAreRefusedInASmallHeap() throws Exception {
        addLargeFiles();
        addCostlyFiles();
        addNestedFiles();
        String[] files = expected.keySet().stream().map(Path::toString).toArray(String[]::new);

        List<String> lines = ForkedJvm.run(List.of("-Xmx128m"), Child.class, files)
                .assertSucceeded()
                .lines()
                .toList();

        expected.forEach((file, words) -> assertThat(lines)
                .filteredOn(line -> line.startsWith(file + " "))
                .singleElement()
                .asString()
                .contains(words));
    }

    private void addLargeFiles() throws IOException {
        expected.put(sparse("huge", 4L * LIMIT), "16 MiB");
        sparse("many/a", LIMIT / 2 + 1);
        expected.put(sparse("many/b", 7 * LIMIT / 2).getParent(), "64 MiB");
        sparse("roomy/a", LIMIT / 2 + 1);
        Files.writeString(sparse("roomy/b", LIMIT / 2 + 1).resolveSibling("ca.pem"), pem(ROOT));
        expected.put(directory.resolve("roomy"), "loaded 1");
        String padding = "# Padding, with an escape\\n\n";
        expected.put(file(padding.repeat((LIMIT - 1000) / padding.length()) + pem(ROOT)), "loaded 1");
        expected.put(file("A".repeat(LIMIT)), "any known format");
        expected.put(
                file("-----BEGIN CERTIFICATE-----\n" + "A".repeat(LIMIT - 100) + "\n-----END CERTIFICATE-----"),
                "damaged");
        expected.put(file(EC.keyPem().repeat(10_001)), "more than 10000 private keys");
        // A PKCS#7 bundle whose first set has millions of empty items.
        ByteBuffer flood = ByteBuffer.allocate(LIMIT);
        for (String start : List.of("3084", "06092a864886f70d010702a084", "3084", "0201013184")) {
            flood.put(HexFormat.of().parseHex(start));
            flood.putInt(flood.remaining() - Integer.BYTES);
        }
        while (flood.hasRemaining()) {
            flood.putShort((short) 0x0400);
        }
        expected.put(file(flood.array()), "more memory");
    }

    private void addCostlyFiles() {
        int most = Integer.MAX_VALUE;
        Stream.of(
                        derivedBy(PKCSObjectIdentifiers.id_PBKDF2, new PBKDF2Params(SALT, most)),
                        derivedBy(PKCSObjectIdentifiers.id_PBKDF2, new PBKDF2Params(SALT, 1000, most)),
                        derivedBy(SCRYPT, new ScryptParams(SALT, 1 << 20, 8, 1)),
                        derivedBy(SCRYPT, new ScryptParams(SALT, 2, 8, 1 << 20)),
                        new AlgorithmIdentifier(
                                PKCSObjectIdentifiers.pbeWithMD5AndDES_CBC, new PBEParameter(SALT, most)))
                .forEach(scheme -> expected.put(
                        file(pem(EC)
                                + TestFiles.pem(
                                        "ENCRYPTED PRIVATE KEY",
                                        encoded(new EncryptedPrivateKeyInfo(scheme, new byte[32])))),
                        "cost"));
        Pfx store = Pfx.getInstance(pkcs12(SECRET, EC));
        expected.put(
                file(encoded(new Pfx(
                        store.getAuthSafe(), new MacData(store.getMacData().getMac(), SALT, most)))),
                "cost");
    }

    private void addNestedFiles() {
        String open = "3080".repeat(1_000_000);
        for (String start : List.of("", "308002010330800609" + "2a864886f70d010701a080", "30803080a003020102")) {
            expected.put(file(HexFormat.of().parseHex(start + open)), "nested too deeply");
        }
        expected.put(file(nested("", 50_000)), "nested too deeply");
        expected.put(
                file(pem(EC) + TestFiles.pem("PRIVATE KEY", nested("020100300306012a", 5_000))), "nested too deeply");
        String wrapped = pem(ROOT);
        for (int i = 0; i < 10; i++) {
            wrapped = base64(utf8(wrapped));
        }
        expected.put(file(wrapped), "any known format");
    }

    /** A sequence of some fields and then of sequences within sequences, all with their lengths. */
    private static byte[] nested(String fields, int depth) {
        byte[] start = HexFormat.of().parseHex(fields);
        ByteBuffer bytes = ByteBuffer.allocate(start.length + 6 * depth);
        for (int i = 0; i < depth; i++) {
            bytes.putShort((short) 0x3084).putInt(bytes.remaining() - Integer.BYTES);
            if (i == 0) {
                bytes.put(start);
            }
        }
        return bytes.array();
    }

    private static AlgorithmIdentifier derivedBy(ASN1ObjectIdentifier function, ASN1Encodable parameters) {
        return KeyFormatsTest.pbes2(
                new AlgorithmIdentifier(function, parameters),
                new AlgorithmIdentifier(AES, new DEROctetString(new byte[16])));
    }

    private Path sparse(String name, long size) throws IOException {
        Path file = file(name, "");
        try (RandomAccessFile out = new RandomAccessFile(file.toFile(), "rw")) {
            out.setLength(size);
        }
        return file;
    }

    /** Prints what becomes of each file. */
    static final class Child {

        public static void main(String[] files) throws KeyStoreException {
            for (String file : files) {
                KeyStoreParameters store = new KeyStoreParameters();
                store.setResource(file);
                store.setPassword(SECRET);
                try {
                    System.out.println(
                            file + " loaded " + store.createKeyStore().size());
                } catch (dev.jsse.TlsConfigurationException e) {
                    System.out.println(file + " " + e.getMessage());
                }
            }
        }
    }
}
