package dev.jsse.internal.material;

import static dev.jsse.internal.material.Samples.AES;
import static dev.jsse.internal.material.Samples.EC;
import static dev.jsse.internal.material.Samples.ISSUING;
import static dev.jsse.internal.material.Samples.NO_CIPHER;
import static dev.jsse.internal.material.Samples.ROOT;
import static dev.jsse.internal.material.Samples.RSA;
import static dev.jsse.internal.material.Samples.SECRET;
import static dev.jsse.internal.material.Samples.base64;
import static dev.jsse.internal.material.Samples.der;
import static dev.jsse.internal.material.Samples.encoded;
import static dev.jsse.internal.material.Samples.encrypted;
import static dev.jsse.internal.material.Samples.encryptor;
import static dev.jsse.internal.material.Samples.marked;
import static dev.jsse.internal.material.Samples.pem;
import static dev.jsse.internal.material.Samples.pkcs1;
import static dev.jsse.internal.material.Samples.pkcs12;
import static dev.jsse.internal.material.Samples.pkcs7;
import static dev.jsse.internal.material.Samples.pkcs8;
import static dev.jsse.internal.material.Samples.saved;
import static dev.jsse.internal.material.Samples.sec1;
import static dev.jsse.internal.material.Samples.traditional;
import static dev.jsse.internal.material.Samples.utf8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.jsse.TlsConfigurationException;
import dev.jsse.internal.Parts;
import dev.jsse.internal.Setting;
import dev.jsse.internal.settings.KeySettings;
import dev.jsse.internal.settings.ResourceSettings;
import dev.jsse.internal.settings.StoreSettings;
import dev.jsse.testing.TestFiles;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.bouncycastle.asn1.x509.KeyPurposeId;
import org.junit.jupiter.api.Assertions;

class MutationTest {

    private static final String KEY = EC.keyPem();
    private static final List<byte[]> ORIGINALS = List.of(
            utf8(EC.chainPem() + KEY),
            utf8(RSA.chainPem() + traditional("AES-128-CBC")),
            utf8(marked(ROOT, KeyPurposeId.id_kp_serverAuth, KeyPurposeId.id_kp_codeSigning) + ROOT.crl(EC)),
            (EC.chainPem() + KEY).getBytes(StandardCharsets.UTF_16),
            der(EC, ISSUING),
            pkcs7(EC, ISSUING),
            ROOT.crl(Instant.now(), List.of(BigInteger.TEN)),
            encoded(pkcs8(EC)),
            pkcs1(RSA),
            sec1(EC),
            encrypted(EC, encryptor(AES, SECRET)),
            Samples.store("JKS", SECRET, EC),
            saved(TestFiles.trustStore("JCEKS", ROOT), SECRET),
            pkcs12(SECRET, EC, ISSUING),
            pkcs12(SECRET, NO_CIPHER, NO_CIPHER, null, EC, ISSUING));

    /** The keys differ from run to run, so a failure shows the bytes. */
    @Property(seed = "20261221", tries = 1000, shrinking = ShrinkingMode.OFF)
    void changedInputLoadsOrFailsWithOurOwnException(@ForAll Random random) {
        byte[] bytes = ORIGINALS.get(random.nextInt(ORIGINALS.size()));
        for (int changes = 1 + random.nextInt(3); changes > 0 && bytes.length > 0; changes--) {
            bytes = changed(bytes, random);
        }
        String text = "base64:" + base64(bytes);
        String password = random.nextInt(4) == 0 ? null : SECRET;
        ResourceSettings changed = resource(text);
        List<StoreSettings> stores = List.of(
                store(changed, null, password),
                store(changed, resource(KEY), password),
                store(resource(pem(EC, RSA)), changed, password));

        Assertions.assertTimeoutPreemptively(
                Duration.ofMinutes(1),
                () -> {
                    for (StoreSettings store : stores) {
                        check(
                                text,
                                () -> Stores.identities(
                                        new KeySettings(Setting.JAVA, List.of(store), null, null, null, null),
                                        new ResourceSnapshot(),
                                        warning -> {}));
                    }
                    check(
                            text,
                            () -> Stores.anchors(
                                    stores.get(0), new ResourceSnapshot(), Parts.first(), crl -> {}, warning -> {}));
                    check(text, () -> Stores.crls(changed, new ResourceSnapshot(), Parts.first(), warning -> {}));
                },
                text);
    }

    private static void check(String input, Callable<List<?>> load) {
        Throwable failure = catchThrowable(() -> assertThat(load.call()).isNotEmpty());
        if (failure != null) {
            assertThat(failure).as(input).isInstanceOf(TlsConfigurationException.class);
            assertThat(failure.getMessage()).as(input).doesNotContain(SECRET, KEY.substring(80, 92));
        }
    }

    private static byte[] changed(byte[] original, Random random) {
        // Structure is densest at the start.
        int at = random.nextInt(random.nextBoolean() ? original.length : Math.min(original.length, 80));
        int end = Math.min(original.length, at + 1 + random.nextInt(16));
        byte[] bytes = original.clone();
        switch (random.nextInt(6)) {
            case 0 -> {
                return Arrays.copyOf(bytes, at);
            }
            case 1 -> {
                return joined(bytes, at, end);
            }
            case 2 -> {
                return joined(bytes, end, at);
            }
            case 3 ->
                bytes[at] = (byte) List.of(0, 0x30, 0x7F, 0x80, 0x84, 0xFF)
                        .get(random.nextInt(6))
                        .intValue();
            default -> bytes[at] ^= (byte) (1 << random.nextInt(8));
        }
        return bytes;
    }

    /** Leaves out or repeats what lies between the two places. */
    private static byte[] joined(byte[] bytes, int upTo, int from) {
        return ByteBuffer.allocate(upTo + bytes.length - from)
                .put(bytes, 0, upTo)
                .put(bytes, from, bytes.length - from)
                .array();
    }

    private static ResourceSettings resource(String text) {
        return new ResourceSettings(Setting.JAVA, text, MutationTest.class.getClassLoader());
    }

    private static StoreSettings store(ResourceSettings resource, ResourceSettings key, String password) {
        return new StoreSettings(Setting.JAVA, resource, key, password, null, null);
    }
}
