package dev.jsse.internal.settings;

import dev.jsse.AcmeChallenge;
import dev.jsse.AcmeKeyType;
import dev.jsse.AcmeParameters;
import dev.jsse.internal.Certificates;
import dev.jsse.internal.Setting;
import dev.jsse.internal.Text;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The values of {@link AcmeParameters}, and the places in the storage that follow from them. Users keep these folders,
 * so the names must not change within a version of the format.
 *
 * @param domains names in lower-case ASCII, and addresses in the form of RFC 5952
 * @param dns set if and only if the challenge is {@code dns-01}
 */
public record AcmeSettings(
        Setting setting,
        List<String> domains,
        URI directory,
        boolean acceptTerms,
        @Nullable String email,
        Path storage,
        AcmeChallenge challenge,
        int httpPort,
        @Nullable AcmeDnsSettings dns,
        AcmeKeyType keyType,
        boolean commonName,
        @Nullable String preferredChain,
        @Nullable String profile,
        @Nullable ExternalAccount externalAccount,
        @Nullable ResourceSettings trust) {

    public static final String IDENTITY_FILE = "identity.pem";

    private static final String FORMAT = "v1";
    private static final int LONGEST_LABEL = 64;

    /** The MAC key is in base64url. */
    public record ExternalAccount(String keyId, String macKey) {

        @Override
        public String toString() {
            return keyId;
        }
    }

    /** All that belongs to this directory. */
    public Path caFolder() {
        return storage.resolve(FORMAT).resolve(name(directory.getHost(), directory.toString()));
    }

    public Path accountFile() {
        String name = externalAccount == null ? "default" : name("external", externalAccount.keyId());
        return caFolder().resolve("accounts").resolve(name + ".pem");
    }

    /** Each kind of certificate has its own, so that old and new replicas don't undo each other's orders. */
    public Path certificateFolder() {
        List<String> sorted = domains.stream().sorted().toList();
        String kind = String.join(",", sorted) + " " + Objects.requireNonNullElse(profile, "")
                + (keyType == AcmeKeyType.EC_P256 ? "" : "\nkey-type=" + keyType)
                + (commonName ? "\ncommon-name=" + domains.get(0) : "")
                + (preferredChain == null ? "" : "\npreferred-chain=" + preferredChain);
        return certificatesFolder().resolve(name(sorted.get(0), kind));
    }

    public Path certificatesFolder() {
        return caFolder().resolve("certificates");
    }

    /** The key and its chain are one file, so that one rename replaces both. */
    public Path identityFile() {
        return certificateFolder().resolve(IDENTITY_FILE);
    }

    /** Sixteen hexadecimal digits that stand for a text. */
    public static String digest(String text) {
        return HexFormat.of().formatHex(Certificates.sha256(text.getBytes(StandardCharsets.UTF_8)), 0, 8);
    }

    private static String name(String label, String identity) {
        String safe = label.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9.-]", "_");
        return safe.substring(0, Math.min(safe.length(), LONGEST_LABEL)) + "-" + digest(identity);
    }

    @Override
    public String toString() {
        return setting.toString();
    }

    /** The directory's URL for a log or a report, without a query, which may hold a secret. */
    public String printableDirectory() {
        return Text.urlWithoutSecrets(directory.toString());
    }
}
