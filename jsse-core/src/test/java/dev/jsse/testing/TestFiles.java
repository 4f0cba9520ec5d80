package dev.jsse.testing;

import dev.jsse.KeyManagersParameters;
import dev.jsse.KeyStoreParameters;
import dev.jsse.SSLContextClientParameters;
import dev.jsse.SSLContextParameters;
import dev.jsse.SSLContextServerParameters;
import dev.jsse.TrustManagersParameters;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.X509Certificate;
import java.util.Base64;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes test certificates to files, and describes the files with parameters. */
public final class TestFiles {

    public static final String PASSWORD = "changeit";

    private TestFiles() {}

    public static String pem(String label, byte[] der) {
        return "-----BEGIN " + label + "-----\n"
                + Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(der) + "\n-----END " + label + "-----\n";
    }

    /** Replaces the file in one step, as a careful tool would. */
    public static Path write(Path file, byte[] content) {
        return Unchecked.get(() -> Files.move(
                Files.write(file.resolveSibling(file.getFileName() + ".new"), content),
                file,
                StandardCopyOption.ATOMIC_MOVE));
    }

    public static Path write(Path file, String content) {
        return write(file, content.getBytes(StandardCharsets.UTF_8));
    }

    /** A store of the keys, each under its common name. */
    public static KeyStore keyStore(String type, String keyPassword, TestCertificate... identities) {
        return Unchecked.get(() -> {
            KeyStore store = KeyStore.getInstance(type);
            store.load(null, null);
            for (TestCertificate identity : identities) {
                store.setKeyEntry(
                        commonName(identity.certificate()),
                        identity.keys().getPrivate(),
                        keyPassword.toCharArray(),
                        identity.chain().toArray(new X509Certificate[0]));
            }
            return store;
        });
    }

    public static KeyStore trustStore(String type, TestCertificate... trusted) {
        return Unchecked.get(() -> {
            KeyStore store = KeyStore.getInstance(type);
            store.load(null, null);
            for (TestCertificate ca : trusted) {
                store.setCertificateEntry("ca" + store.size(), ca.certificate());
            }
            return store;
        });
    }

    /** Saves a store under {@link #PASSWORD}. */
    public static Path write(Path file, KeyStore store) {
        return write(file, Unchecked.get(() -> {
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            store.store(out, PASSWORD.toCharArray());
            return out.toByteArray();
        }));
    }

    /** A PKCS#12 file under {@link #PASSWORD}. */
    public static Path writeKeys(Path file, TestCertificate... identities) {
        return write(file, keyStore("PKCS12", PASSWORD, identities));
    }

    /** A PEM bundle. */
    public static Path writeTrust(Path file, TestCertificate... trusted) {
        return write(file, Stream.of(trusted).map(TestCertificate::chainPem).collect(Collectors.joining()));
    }

    public static KeyStoreParameters store(Object resource, String password) {
        KeyStoreParameters store = new KeyStoreParameters();
        store.setResource(resource.toString());
        store.setPassword(password);
        return store;
    }

    /** The identity as inline PEM. */
    public static KeyStoreParameters inline(TestCertificate identity) {
        KeyStoreParameters store = store(identity.chainPem(), null);
        store.setPrivateKey(identity.keyPem());
        return store;
    }

    /** Parameters with these stores; either may be null. */
    public static SSLContextParameters parameters(KeyStoreParameters keys, KeyStoreParameters trust) {
        SSLContextParameters parameters = TestedProvider.choose(new SSLContextParameters());
        if (keys != null) {
            parameters.setKeyManagers(new KeyManagersParameters());
            parameters.getKeyManagers().setKeyStore(keys);
        }
        if (trust != null) {
            parameters.setTrustManagers(new TrustManagersParameters());
            parameters.getTrustManagers().setKeyStore(trust);
        }
        parameters.setClientParameters(new SSLContextClientParameters());
        parameters.setServerParameters(keys == null ? null : new SSLContextServerParameters());
        return parameters;
    }

    /** Parameters with inline material; the identity may be null. */
    public static SSLContextParameters parameters(TestCertificate identity, TestCertificate trusted) {
        return parameters(identity == null ? null : inline(identity), store(trusted.chainPem(), null));
    }

    public static String commonName(Certificate certificate) {
        return ((X509Certificate) certificate)
                .getSubjectX500Principal()
                .getName()
                .replaceFirst("^CN=", "");
    }
}
