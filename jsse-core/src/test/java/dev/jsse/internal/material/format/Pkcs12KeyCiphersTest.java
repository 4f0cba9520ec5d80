package dev.jsse.internal.material.format;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.testing.TestCertificate;
import java.io.ByteArrayOutputStream;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.util.Random;
import org.junit.jupiter.api.Test;

class Pkcs12KeyCiphersTest {

    private static final String AES = "PBEWithHmacSHA256AndAES_256";

    @Test
    void keysAreUniformOnlyIfAllHaveTheSameCipherAndHash() throws Exception {
        assertThat(Pkcs12KeyCiphers.areUniform(store(AES, AES), 2)).isTrue();
        assertThat(Pkcs12KeyCiphers.areUniform(store(AES, AES), 3)).isFalse();
        assertThat(Pkcs12KeyCiphers.areUniform(store(AES, "PBEWithHmacSHA256AndAES_128"), 2))
                .isFalse();
        assertThat(Pkcs12KeyCiphers.areUniform(store(AES, "PBEWithHmacSHA512AndAES_256"), 2))
                .isFalse();
    }

    @Test
    void damageNeverThrowsOrHidesAnotherScheme() throws Exception {
        byte[] mixed = store(AES, "PBEWithSHA1AndDESede");
        Random random = new Random(1);
        for (int i = 0; i < 3_000; i++) {
            byte[] damaged = mixed.clone();
            damaged[random.nextInt(damaged.length)] = (byte) random.nextInt();
            assertThat(Pkcs12KeyCiphers.areUniform(damaged, 2)).isFalse();
        }
    }

    private static byte[] store(String... algorithms) throws Exception {
        char[] password = "secret".toCharArray();
        KeyStore store = KeyStore.getInstance("PKCS12");
        store.load(null, null);
        for (String algorithm : algorithms) {
            TestCertificate key = TestCertificate.ca("key" + store.size());
            store.setEntry(
                    "key" + store.size(),
                    new KeyStore.PrivateKeyEntry(key.keys().getPrivate(), new Certificate[] {key.certificate()}),
                    new KeyStore.PasswordProtection(password, algorithm, null));
        }
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        store.store(out, password);
        return out.toByteArray();
    }
}
