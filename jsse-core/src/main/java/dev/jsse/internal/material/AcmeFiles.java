package dev.jsse.internal.material;

import dev.jsse.internal.Certificates;
import dev.jsse.internal.settings.AcmeSettings;
import dev.jsse.internal.settings.ResourceSettings;
import dev.jsse.internal.settings.StoreSettings;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds the stored certificate of an ACME identity, which is the one source that may not be there yet. */
public final class AcmeFiles {

    private record Fallback(Path file, long matchingNames, Instant notAfter) {}

    private AcmeFiles() {}

    /** The first certificate of an identity file. Empty if there is none that can be read. */
    public static Optional<X509Certificate> leaf(Path file) {
        try {
            String text = Files.readString(file, StandardCharsets.ISO_8859_1);
            int start = text.indexOf("-----BEGIN CERTIFICATE-----");
            return start < 0
                    ? Optional.empty()
                    : Optional.of((X509Certificate) CertificateFactory.getInstance("X.509")
                            .generateCertificate(new ByteArrayInputStream(
                                    text.substring(start).getBytes(StandardCharsets.ISO_8859_1))));
        } catch (IOException | CertificateException e) {
            return Optional.empty();
        }
    }

    /** The store to serve from, if there is one. A poll sees a change when another file would be chosen. */
    static Optional<StoreSettings> store(AcmeSettings acme, ResourceSnapshot inputs) {
        return inputs.choose(() -> choose(acme))
                .map(file -> new ResourceSettings(acme.setting(), file.toString(), AcmeFiles.class.getClassLoader()))
                .map(file -> new StoreSettings(acme.setting(), file, null, null, null, null));
    }

    private static Optional<Path> choose(AcmeSettings acme) {
        Path own = acme.identityFile();
        try {
            Files.readAttributes(own, BasicFileAttributes.class);
            return Optional.of(own);
        } catch (AccessDeniedException e) {
            // It may be there, and reading it says what is wrong.
            return Optional.of(own);
        } catch (IOException e) {
            return fallback(acme);
        }
    }

    /** When the names change, the certificate for the earlier ones serves until the CA has issued the next. */
    private static Optional<Path> fallback(AcmeSettings acme) {
        Instant now = Instant.now();
        try (Stream<Path> folders = Files.list(acme.certificatesFolder())) {
            return folders.sorted()
                    .map(folder -> folder.resolve(AcmeSettings.IDENTITY_FILE))
                    .flatMap(file -> leaf(file).stream()
                            .filter(leaf -> Certificates.isValidAt(leaf, now))
                            .map(leaf -> new Fallback(
                                    file,
                                    Certificates.dnsNames(leaf).stream()
                                            .filter(acme.domains()::contains)
                                            .count(),
                                    leaf.getNotAfter().toInstant())))
                    .filter(fallback -> fallback.matchingNames() > 0)
                    .max(Comparator.comparingLong(Fallback::matchingNames).thenComparing(Fallback::notAfter))
                    .map(Fallback::file);
        } catch (IOException | UncheckedIOException e) {
            return Optional.empty();
        }
    }
}
