package dev.jsse.internal.acme;

import dev.jsse.internal.PrivateFiles;
import dev.jsse.internal.material.AcmeFiles;
import dev.jsse.internal.settings.AcmeSettings;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.security.spec.ECGenParameterSpec;
import java.security.spec.PKCS8EncodedKeySpec;
import java.security.spec.X509EncodedKeySpec;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The files of one certificate and of its account. Anyone may read; only the holder of the {@link #lock()} writes. */
final class AcmeStorage {

    private final AcmeSettings settings;

    AcmeStorage(AcmeSettings settings) {
        this.settings = settings;
    }

    static KeyPair newKeys() throws GeneralSecurityException {
        KeyPairGenerator generator = KeyPairGenerator.getInstance("EC");
        generator.initialize(new ECGenParameterSpec("secp256r1"));
        return generator.generateKeyPair();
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
        return StorageLock.tryLock(folder.toRealPath().resolve("lock"));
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

    Optional<X509Certificate> certificate() {
        return AcmeFiles.leaf(settings.identityFile());
    }

    void saveIdentity(PrivateKey key, List<X509Certificate> chain) throws IOException, GeneralSecurityException {
        StringBuilder text = new StringBuilder(PrivateFiles.pem("PRIVATE KEY", key.getEncoded()));
        for (X509Certificate certificate : chain) {
            text.append(PrivateFiles.pem("CERTIFICATE", certificate.getEncoded()));
        }
        write(settings.identityFile(), text.toString());
    }

    Path stateFile() {
        return settings.certificateFolder().resolve("state.properties");
    }

    RenewalState state(@Nullable X509Certificate certificate) throws IOException {
        try {
            return RenewalState.parse(Files.readString(stateFile(), StandardCharsets.ISO_8859_1), certificate);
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
            KeyPair keys = newKeys();
            write(
                    file,
                    PrivateFiles.pem("PRIVATE KEY", keys.getPrivate().getEncoded())
                            + PrivateFiles.pem("PUBLIC KEY", keys.getPublic().getEncoded()));
            return keys;
        }
        String text = Files.readString(file, StandardCharsets.ISO_8859_1);
        KeyFactory factory = KeyFactory.getInstance("EC");
        try {
            return new KeyPair(
                    factory.generatePublic(new X509EncodedKeySpec(block("PUBLIC KEY", text))),
                    factory.generatePrivate(new PKCS8EncodedKeySpec(block("PRIVATE KEY", text))));
        } catch (GeneralSecurityException | IllegalArgumentException e) {
            throw new OrderException(
                    OrderFailureReason.STORAGE,
                    "The file " + file + " does not hold an EC private key and its public key.",
                    "Restore it, or delete it to get a new account.");
        }
    }

    private static byte[] block(String label, String text) {
        Matcher block = Pattern.compile("-----BEGIN " + label + "-----([^-]*)").matcher(text);
        return Base64.getMimeDecoder().decode(block.find() ? block.group(1) : "");
    }
}
