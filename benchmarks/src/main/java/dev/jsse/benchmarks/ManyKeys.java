package dev.jsse.benchmarks;

import dev.jsse.KeyManagersParameters;
import dev.jsse.SSLContextParameters;
import dev.jsse.internal.material.bc.Signing;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import dev.jsse.testing.Unchecked;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import javax.security.auth.x500.X500Principal;
import org.bouncycastle.asn1.x509.AuthorityKeyIdentifier;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.ExtensionsGenerator;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;

/** Makes P-256 keys for many host names under one CA, and writes them in the layouts that users have. */
final class ManyKeys {

    private final TestCertificate ca = TestCertificate.ca("Sites CA");
    private final List<TestCertificate> sites = new ArrayList<>();
    private final Path folder;

    ManyKeys(Path folder) {
        this.folder = folder;
    }

    TestCertificate ca() {
        return ca;
    }

    List<TestCertificate> first(int count) {
        while (sites.size() < count) {
            sites.add(issue(sites.size()));
        }
        return List.copyOf(sites.subList(0, count));
    }

    /** A new key, whose certificate names its CA's key as those of real CAs do. */
    TestCertificate issue(int site) {
        return Unchecked.get(() -> {
            KeyPairGenerator generator = KeyPairGenerator.getInstance("EC");
            generator.initialize(256);
            KeyPair keys = generator.generateKeyPair();
            ExtensionsGenerator extensions = new ExtensionsGenerator();
            extensions.addExtension(Extension.authorityKeyIdentifier, false, new AuthorityKeyIdentifier(new byte[20]));
            extensions.addExtension(
                    Extension.subjectAlternativeName,
                    false,
                    new GeneralNames(new GeneralName(GeneralName.dNSName, Pki.host(site))));
            return new TestCertificate(
                    keys,
                    Signing.certificate(
                            new X500Principal("CN=" + Pki.host(site)),
                            keys.getPublic(),
                            Duration.ofDays(90),
                            extensions,
                            ca.certificate().getSubjectX500Principal(),
                            ca.keys().getPrivate()),
                    ca);
        });
    }

    /** A directory with one PEM file for each key and its chain. */
    Path directory(int count) throws IOException {
        Path directory = Files.createDirectories(folder.resolve("keys-" + count));
        List<TestCertificate> keys = first(count);
        for (int site = 0; site < count; site++) {
            write(file(directory, site), keys.get(site));
        }
        return directory;
    }

    static Path file(Path directory, int site) {
        return directory.resolve(Pki.host(site) + ".pem");
    }

    static Path write(Path file, TestCertificate key) {
        return TestFiles.write(file, key.keyPem() + key.chainPem());
    }

    /** The files of {@link #directory}, each as a store of its own. */
    SSLContextParameters stores(int count) throws IOException {
        Path directory = directory(count);
        KeyManagersParameters keys = new KeyManagersParameters();
        for (int site = 0; site < count; site++) {
            keys.getKeyStores().add(TestFiles.store(file(directory, site), null));
        }
        SSLContextParameters parameters = new SSLContextParameters();
        parameters.setKeyManagers(keys);
        return parameters;
    }

    Path store(String type, int count) {
        return TestFiles.write(
                folder.resolve("keys-" + count + "." + type),
                TestFiles.keyStore(type, Pki.PASSWORD, first(count).toArray(TestCertificate[]::new)));
    }
}
