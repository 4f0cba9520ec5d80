package dev.jsse.internal.dev;

import dev.jsse.internal.BouncyCastleJars;
import dev.jsse.internal.Certificates;
import dev.jsse.internal.FipsJars;
import dev.jsse.internal.PrivateFiles;
import dev.jsse.internal.Warnings;
import dev.jsse.internal.settings.DevDirectory;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.security.spec.PKCS8EncodedKeySpec;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Creates the development certificates that are missing or due. The CA is kept, so trust in it outlasts renewals.
 */
public record DevCertificates(DevDirectory directory) {

    static final String CA_NAME = "CN=Local development CA ";

    private static final String NAME_CONSTRAINTS = "2.5.29.30";
    private static final String IGNORE_FILE = ".gitignore";
    private static final String LOCK_FILE = ".lock";
    private static final List<String> LEAVES = List.of(DevDirectory.SERVER, DevDirectory.CLIENT);
    private static final Duration RENEW_BEFORE = Duration.ofDays(30);
    private static final String RECREATE_FIX = "Delete the folder to get new certificates, or name another one.";

    /** Synchronized because a file lock keeps out other processes, but not other threads. */
    public static synchronized void prepare(DevDirectory directory, Warnings warnings) {
        try {
            DevCertificates certificates = new DevCertificates(directory);
            certificates.createMissing();
            certificates.warnIfUnconstrained(warnings);
        } catch (IOException | GeneralSecurityException | IllegalArgumentException e) {
            throw directory
                    .setting()
                    .child("directory")
                    .error(
                            "The development certificates in " + directory.path() + " can't be read or written ("
                                    + e.getClass().getSimpleName() + ").",
                            "Check the permissions. " + RECREATE_FIX,
                            e);
        } catch (LinkageError | SecurityException e) {
            if (FipsJars.arePresent()) {
                throw directory
                        .setting()
                        .error(
                                "Making certificates needs Bouncy Castle's ordinary jars. " + FipsJars.CLASH,
                                "Make them once without the FIPS jars, or use certificates of your own.",
                                e);
            }
            Optional<String> conflict = BouncyCastleJars.conflict();
            if (conflict.isPresent()) {
                throw directory
                        .setting()
                        .error("Making certificates needs Bouncy Castle. " + conflict.get(), BouncyCastleJars.FIX, e);
            }
            throw directory
                    .setting()
                    .error(
                            "Making certificates needs Bouncy Castle, which is not on the class path.",
                            "Add org.bouncycastle:bcpkix-jdk18on.",
                            e);
        }
        warnings.add(
                directory.setting(),
                "The certificates in " + directory.path() + " are for development only. In production, set "
                        + directory.setting().spell("keyManagers") + " instead.");
    }

    private void createMissing() throws IOException, GeneralSecurityException {
        if (isCurrent(DevDirectory.SERVER)
                && isCurrent(DevDirectory.CLIENT)
                && Files.exists(directory.certificate(DevDirectory.CA))) {
            return;
        }
        Files.createDirectories(directory.path());
        try (FileChannel lock = FileChannel.open(
                directory.path().resolve(LOCK_FILE), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
            lock.lock();
            if (!Files.exists(directory.certificate(DevDirectory.CA))) {
                refuseToOverwrite();
                ignoreInGit();
                write(DevDirectory.CA, DevIssuer.newCa());
            }
            X509Certificate ca = certificate(DevDirectory.CA);
            if (!isDevelopmentCa(ca) || !Certificates.isValidAt(ca, Instant.now())) {
                throw directory
                        .setting()
                        .child("directory")
                        .error(
                                directory.certificate(DevDirectory.CA) + " is not a current development CA.",
                                RECREATE_FIX);
            }
            for (String leaf : LEAVES) {
                if (!isCurrent(leaf)) {
                    write(leaf, DevIssuer.newLeaf(new DevIssuer.Issued(caKey(), ca), leaf.equals(DevDirectory.SERVER)));
                }
            }
        }
    }

    private static boolean isDevelopmentCa(X509Certificate ca) {
        return ca.getSubjectX500Principal().getName().startsWith(CA_NAME);
    }

    /** The CA is not replaced, since browsers and other applications may trust it. */
    private void warnIfUnconstrained(Warnings warnings) throws IOException, CertificateException {
        X509Certificate ca = certificate(DevDirectory.CA);
        if (isDevelopmentCa(ca) && ca.getExtensionValue(NAME_CONSTRAINTS) == null) {
            warnings.add(
                    directory.setting(),
                    "The development CA " + Certificates.subject(ca)
                            + " has no name constraints, so its key can sign for any site."
                            + " To get one that is limited to localhost, delete ca.*, localhost.* and client.* in "
                            + directory.path()
                            + " and restart. Then replace the old CA in every browser and trust store that has it.");
        }
    }

    /** Without our CA's certificate, files with our names may be somebody's real keys. */
    private void refuseToOverwrite() {
        ownFiles().filter(Files::exists).findFirst().ifPresent(file -> {
            throw directory
                    .setting()
                    .child("directory")
                    .error(
                            file + " is there without "
                                    + directory.certificate(DevDirectory.CA).getFileName()
                                    + ", and would be overwritten.",
                            RECREATE_FIX);
        });
    }

    private Stream<Path> ownFiles() {
        return Stream.concat(Stream.of(DevDirectory.CA), LEAVES.stream())
                .flatMap(name -> Stream.of(directory.key(name), directory.certificate(name)));
    }

    /** Names each file, since the folder may hold other things that git must go on seeing. */
    private void ignoreInGit() throws IOException {
        Path file = directory.path().resolve(IGNORE_FILE);
        List<String> lines =
                new ArrayList<>(List.of(Files.exists(file) ? "" : "/" + IGNORE_FILE, "/" + LOCK_FILE, "/.dev-*.tmp"));
        ownFiles().forEach(own -> lines.add("/" + own.getFileName()));
        Files.write(file, lines, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
    }

    private boolean isCurrent(String name) throws IOException, CertificateException {
        return Files.exists(directory.key(name))
                && Files.exists(directory.certificate(name))
                && Certificates.isValidAt(certificate(name), Instant.now().plus(RENEW_BEFORE));
    }

    private X509Certificate certificate(String name) throws IOException, CertificateException {
        return Certificates.parse(Files.readAllBytes(directory.certificate(name)));
    }

    private PrivateKey caKey() throws IOException, GeneralSecurityException {
        String base64 = Files.readString(directory.key(DevDirectory.CA)).replaceAll("-----[A-Z ]+-----", "");
        return KeyFactory.getInstance("EC")
                .generatePrivate(new PKCS8EncodedKeySpec(Base64.getMimeDecoder().decode(base64)));
    }

    private void write(String name, DevIssuer.Issued issued) throws IOException, CertificateException {
        // The certificate goes first and comes last, so that a crash between leaves no pair that doesn't match.
        Files.deleteIfExists(directory.certificate(name));
        writePem(directory.key(name), "PRIVATE KEY", issued.key().getEncoded());
        writePem(
                directory.certificate(name), "CERTIFICATE", issued.certificate().getEncoded());
    }

    private static void writePem(Path file, String label, byte[] der) throws IOException {
        PrivateFiles.write(file, PrivateFiles.pem(label, der));
    }
}
