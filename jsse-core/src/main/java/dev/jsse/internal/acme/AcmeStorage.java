package dev.jsse.internal.acme;

import dev.jsse.AcmeKeyType;
import dev.jsse.internal.Certificates;
import dev.jsse.internal.PrivateFiles;
import dev.jsse.internal.material.AcmeFiles;
import dev.jsse.internal.settings.AcmeSettings;
import java.io.IOException;
import java.net.MalformedURLException;
import java.net.URI;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The files of one certificate and of its account. Anyone may read; only the holder of the {@link #lock()} writes. */
final class AcmeStorage {

    /** An order that has not led to a stored certificate yet, and the keys that it is finalized with. */
    record StoredOrder(URL url, KeyPair keys, Duration age) {}

    private final AcmeSettings settings;

    /** Checking a key takes a signature, so the result is kept while the file's digest stays. */
    private byte[] checkedDigest = new byte[0];

    private Optional<X509Certificate> checkedLeaf = Optional.empty();

    AcmeStorage(AcmeSettings settings) {
        this.settings = settings;
    }

    /** In a character set that takes any byte, so that damage is for the parser to find. */
    private static String read(Path file) throws IOException {
        return Files.readString(file, StandardCharsets.ISO_8859_1);
    }

    static void write(Path file, String text) throws IOException {
        createFolder(file.getParent());
        PrivateFiles.write(file, text);
    }

    private static void createFolder(@Nullable Path folder) throws IOException {
        if (folder == null || Files.isDirectory(folder)) {
            return;
        }
        if (FileSystems.getDefault().supportedFileAttributeViews().contains("posix")) {
            Files.createDirectories(
                    folder, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
        } else {
            Files.createDirectories(folder);
        }
    }

    /** Null while another has it. One lock covers a CA's folder, since certificates share accounts and challenges. */
    @Nullable
    StorageLock lock() throws IOException {
        Path folder = settings.caFolder();
        createFolder(folder);
        Path ignore = folder.resolveSibling(".gitignore");
        if (Files.notExists(ignore)) {
            write(ignore, "*\n");
        }
        return StorageLock.tryLock(folder.resolve("lock"));
    }

    /** Removes what a process that died with the lock left behind. */
    void deleteLeftovers() throws IOException {
        Path challenges = new PendingChallenges(settings).folder();
        try (Stream<Path> files = Files.walk(settings.caFolder())) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                if (file.startsWith(challenges) || file.toString().endsWith(PrivateFiles.UNFINISHED)) {
                    Files.deleteIfExists(file);
                }
            }
        }
    }

    /** Empty if there is none, or its file is damaged. */
    Optional<X509Certificate> certificate() throws IOException {
        Path file = settings.identityFile();
        if (!Files.exists(file)) {
            return Optional.empty();
        }
        byte[] digest = Certificates.sha256(Files.readAllBytes(file));
        if (checkedLeaf.isEmpty() || !Arrays.equals(digest, checkedDigest)) {
            checkedLeaf = AcmeFiles.usableLeaf(settings, file);
            checkedDigest = digest;
        }
        return checkedLeaf;
    }

    /** Renames a damaged identity file, and says so. */
    void setAsideDamagedIdentity() throws IOException {
        Path file = settings.identityFile();
        if (certificate().isEmpty() && Files.exists(file)) {
            Path aside = file.resolveSibling(AcmeSettings.IDENTITY_FILE + ".damaged");
            Files.move(file, aside, StandardCopyOption.ATOMIC_MOVE);
            AcmeLog.warn(settings, "The damaged file " + file + " is set aside as " + aside.getFileName() + ".");
        }
    }

    /** Refuses a pair that does not load, since it would count as damaged and cause one order after another. */
    void saveIdentity(PrivateKey key, List<X509Certificate> chain) throws IOException, GeneralSecurityException {
        StringBuilder text = new StringBuilder(PrivateFiles.pem("PRIVATE KEY", key.getEncoded()));
        for (X509Certificate certificate : chain) {
            text.append(PrivateFiles.pem("CERTIFICATE", certificate.getEncoded()));
        }
        Path candidate = settings.certificateFolder().resolve(AcmeSettings.IDENTITY_FILE + PrivateFiles.UNFINISHED);
        write(candidate, text.toString());
        if (AcmeFiles.usableLeaf(settings, candidate).isEmpty()) {
            throw new GeneralSecurityException("This JVM can't load the new certificate with its key");
        }
        Files.move(candidate, settings.identityFile(), StandardCopyOption.ATOMIC_MOVE);
    }

    /** Empty if there is none, or its file is damaged. */
    Optional<StoredOrder> order() throws IOException, GeneralSecurityException {
        try {
            String text = read(orderFile());
            URL url = URI.create(text.lines().findFirst().orElse("")).toURL();
            Duration age = Duration.between(
                            Files.getLastModifiedTime(orderFile()).toInstant(), Instant.now())
                    .abs();
            return AcmeKeys.fromPem(text, settings.keyType()).map(keys -> new StoredOrder(url, keys, age));
        } catch (NoSuchFileException | MalformedURLException | IllegalArgumentException e) {
            return Optional.empty();
        }
    }

    void saveOrder(URL url, KeyPair keys) throws IOException {
        write(orderFile(), url + "\n" + AcmeKeys.toPem(keys));
    }

    void deleteOrder() throws IOException {
        Files.deleteIfExists(orderFile());
    }

    Path orderFile() {
        return settings.certificateFolder().resolve("order.pem");
    }

    Path stateFile() {
        return settings.certificateFolder().resolve("state.properties");
    }

    RenewalState state(@Nullable X509Certificate certificate) throws IOException {
        try {
            return RenewalState.parse(read(stateFile()), certificate);
        } catch (NoSuchFileException e) {
            return RenewalState.fresh(certificate);
        }
    }

    void save(RenewalState state) throws IOException {
        write(stateFile(), state.format());
    }

    boolean hasAccount() {
        return Files.exists(settings.accountFile());
    }

    /** Made on first use, and stored before the CA hears of it. */
    KeyPair accountKeys() throws IOException, GeneralSecurityException, OrderException {
        Path file = settings.accountFile();
        if (!hasAccount()) {
            KeyPair keys = AcmeKeys.generate(AcmeKeyType.EC_P256);
            write(file, AcmeKeys.toPem(keys));
            return keys;
        }
        return AcmeKeys.fromPem(read(file), AcmeKeyType.EC_P256)
                .orElseThrow(() -> new OrderException(
                        OrderFailureReason.STORAGE,
                        "The file " + file + " does not hold an EC private key and its public key.",
                        "Restore it, or delete it to get a new account."));
    }
}
