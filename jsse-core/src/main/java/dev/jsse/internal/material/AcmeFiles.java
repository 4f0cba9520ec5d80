package dev.jsse.internal.material;

import dev.jsse.TlsConfigurationException;
import dev.jsse.internal.Certificates;
import dev.jsse.internal.IpAddresses;
import dev.jsse.internal.Parts;
import dev.jsse.internal.Warnings;
import dev.jsse.internal.material.format.StorePurpose;
import dev.jsse.internal.settings.AcmeSettings;
import dev.jsse.internal.settings.ResourceSettings;
import dev.jsse.internal.settings.StoreSettings;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds the stored certificate of an ACME identity, which is the one source that may not be there yet. */
public final class AcmeFiles {

    private record Fallback(Path file, long matchingNames, Instant notAfter) {}

    private AcmeFiles() {}

    /** The DNS names and IP addresses of a certificate, spelled as in the settings. */
    public static List<String> identifiers(X509Certificate certificate) {
        return Certificates.allNames(certificate).stream()
                .map(name -> IpAddresses.canonical(name).orElse(name.toLowerCase(Locale.ROOT)))
                .toList();
    }

    /** The certificate of an identity file, if the file loads as it would for serving. */
    public static Optional<X509Certificate> usableLeaf(AcmeSettings acme, Path file) {
        return load(acme, file, new ResourceSnapshot(), warning -> {}).stream()
                .map(Identity::leaf)
                .findFirst();
    }

    /** What to serve, which may be nothing. A poll sees a change when another file would be chosen. */
    static List<Identity> identities(AcmeSettings acme, ResourceSnapshot inputs, Warnings warnings) {
        Path own = acme.identityFile();
        if (inputs.choose(() -> mayExist(own))) {
            List<Identity> identities = load(acme, own, inputs, warnings);
            if (!identities.isEmpty()) {
                return identities;
            }
            warnings.add(
                    acme.setting(),
                    "The file " + own + " is empty, cut short, or has a key that does not match its certificate,"
                            + " so it is not served. The next order replaces it.");
        }
        return inputs.choose(() -> fallbacks(acme)).stream()
                .map(file -> load(acme, file, inputs, warnings))
                .filter(identities -> !identities.isEmpty())
                .findFirst()
                .orElse(List.of());
    }

    /** Empty if the file is damaged or gone. One that can't be read may be sound, so that is an error. */
    private static List<Identity> load(AcmeSettings acme, Path file, ResourceSnapshot inputs, Warnings warnings) {
        ResourceSettings resource =
                new ResourceSettings(acme.setting(), file.toString(), AcmeFiles.class.getClassLoader());
        StoreSettings store = new StoreSettings(acme.setting(), resource, null, null, null, null);
        try {
            return new IdentityLoader(
                            StoreSource.read(
                                    store,
                                    null,
                                    StorePurpose.IDENTITY,
                                    inputs,
                                    Parts.first(),
                                    inputs.cache(),
                                    warnings),
                            inputs.cache())
                    .openAll(warnings);
        } catch (TlsConfigurationException e) {
            if (mayExist(file) && !Files.isReadable(file)) {
                throw e;
            }
            return List.of();
        }
    }

    private static Optional<X509Certificate> leaf(Path file) {
        try {
            String text = Files.readString(file, StandardCharsets.ISO_8859_1);
            int start = text.indexOf("-----BEGIN CERTIFICATE-----");
            return start < 0
                    ? Optional.empty()
                    : Optional.of(Certificates.parse(text.substring(start).getBytes(StandardCharsets.ISO_8859_1)));
        } catch (IOException | CertificateException e) {
            return Optional.empty();
        }
    }

    private static boolean mayExist(Path file) {
        try {
            Files.readAttributes(file, BasicFileAttributes.class);
            return true;
        } catch (IOException e) {
            return e instanceof AccessDeniedException;
        }
    }

    /** After a change of settings, an earlier certificate serves until the next is issued. The best comes first. */
    private static List<Path> fallbacks(AcmeSettings acme) {
        Instant now = Instant.now();
        try (Stream<Path> folders = Files.list(acme.certificatesFolder())) {
            return folders.sorted()
                    .map(folder -> folder.resolve(AcmeSettings.IDENTITY_FILE))
                    .flatMap(file -> leaf(file).stream()
                            .filter(leaf -> Certificates.isValidAt(leaf, now))
                            .map(leaf -> new Fallback(
                                    file,
                                    identifiers(leaf).stream()
                                            .filter(acme.domains()::contains)
                                            .count(),
                                    leaf.getNotAfter().toInstant())))
                    .filter(fallback -> fallback.matchingNames() > 0)
                    .sorted(Comparator.comparingLong(Fallback::matchingNames)
                            .thenComparing(Fallback::notAfter)
                            .reversed())
                    .map(Fallback::file)
                    .toList();
        } catch (IOException | UncheckedIOException e) {
            return List.of();
        }
    }
}
