package dev.jsse.internal.material.format;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.testing.TestCertificate;
import java.io.ByteArrayOutputStream;
import java.security.KeyStore;
import java.security.cert.Certificate;
import org.junit.jupiter.api.Test;

class Pkcs12SizeCheckTest {

    @Test
    void theFileSizeRevealsACaThatTheJdkHides() throws Exception {
        TestCertificate ca = TestCertificate.ca("C");
        TestCertificate leaf = ca.localhost("leaf");
        Contents seen = new Contents(null);
        seen.certificates().add(leaf.certificate());
        assertThat(Pkcs12SizeCheck.mayHideCertificate(store(leaf, leaf.certificate()), seen))
                .isFalse();
        assertThat(Pkcs12SizeCheck.mayHideCertificate(store(leaf, leaf.certificate(), ca.certificate()), seen))
                .isTrue();
        assertThat(Pkcs12SizeCheck.mayHideCertificate(new byte[3], seen)).isTrue();
    }

    private static byte[] store(TestCertificate leaf, Certificate... chain) throws Exception {
        char[] password = "secret".toCharArray();
        KeyStore store = KeyStore.getInstance("PKCS12");
        store.load(null, null);
        store.setKeyEntry("server", leaf.keys().getPrivate(), password, chain);
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        store.store(bytes, password);
        return bytes.toByteArray();
    }
}
