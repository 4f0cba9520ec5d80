package dev.jsse.internal.material.format;

import dev.jsse.TlsConfigurationException;
import dev.jsse.internal.material.resource.ResourceOrigin;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Says what a file really is, when it is not material. It never quotes the file. */
final class WrongFileTypes {

    private record FileType(Pattern pattern, String description, String fix) {
        FileType(String pattern, String description, String fix) {
            this(Pattern.compile(pattern, Pattern.DOTALL), description, fix);
        }
    }

    static final String REQUEST = "a certificate signing request (CSR)";
    static final String CURVE = "EC parameters";
    static final String PUBLIC_KEY = "a public key";
    private static final String SSH_KEY = "an SSH key in OpenSSH's own format";

    private static final String FILTERED_BY_MAVEN =
            "a binary file that was damaged by being treated as text, as Maven's resource filtering does";
    private static final String FILTERING_FIX =
            "Exclude it from filtering (nonFilteredFileExtensions), and copy it again from its source.";
    /** The bytes that Windows-1252 has no character for. */
    private static final Set<Integer> UNMAPPED = Set.of(0x81, 0x8D, 0x8F, 0x90, 0x9D);

    /** Among so many random bytes above ASCII, chance leaves all of those out less than once in 100,000 times. */
    private static final int MIN_HIGH_BYTES = 300;

    private static final int HEADER_BYTES = 2048;
    private static final String DECRYPT = "Decrypt it before the application starts.";
    private static final String UNPACK = "Unpack it, and name the file inside.";
    private static final String NOT_SSH = "Name a TLS key or certificate; SSH has formats of its own.";

    /** Over the bytes, as Latin-1. */
    private static final List<FileType> BINARY = List.of(
            new FileType(
                    "0(\\xEF\\xBF\\xBD|\\xC2[\\x80-\\x84]|\\xE2\\x80\\x9A|\\?.{0,8}[\\x00-\\x06])"
                            + "|(\\xEF\\xBF\\xBD|\\?|\\xC3.){2,4}\\x00\\x00"
                            + "|0.[\\x00-\\x06].*\\xEF\\xBF\\xBD|(\\xFF\\xFE|\\xEF\\xBB\\xBF)(0[^ -~]{2}|.{8}\\x00{6})",
                    FILTERED_BY_MAVEN, FILTERING_FIX),
            new FileType("\\x00GITCRYPT", "still encrypted by git-crypt", "Run 'git-crypt unlock'."),
            new FileType("PK\\x03\\x04", "a zip archive", UNPACK),
            new FileType("\\x1F\\x8B|.{257}ustar", "a gzip or tar archive", UNPACK),
            new FileType(
                    "%PDF|\\{\\\\rtf|\\xD0\\xCF\\x11\\xE0",
                    "a word processor's or PDF document", "Save it as plain text."),
            new FileType(
                    "\\x00{3}[\\x01\\x02]\\x00{3}\\x14",
                    "a store in Bouncy Castle's BKS or UBER format",
                    "Install its provider and set the store's type, or convert it to PKCS#12."),
            new FileType("Salted__", "encrypted by 'openssl enc'", DECRYPT),
            new FileType(
                    "\\x1E\\xF1\\xB5\\xB0",
                    "a key in Microsoft's PVK format",
                    "Convert it with 'openssl rsa -inform PVK'."));

    /** Over the text, without leading white space. */
    private static final List<FileType> TEXT = List.of(
            new FileType(
                    "version https://git-lfs",
                    "a Git LFS pointer, a placeholder for the real file",
                    "Run 'git lfs pull'."),
            new FileType(
                    "/annex/objects/", "a git-annex pointer, a placeholder for the real file", "Run 'git annex get'."),
            new FileType(
                    "\\$ANSIBLE_VAULT|age-encryption|.*ENC\\[AES256_GCM",
                    "still encrypted by Ansible Vault, age or SOPS",
                    DECRYPT),
            new FileType(
                    "(?i).*<(!doctype html|html|head|body)\\b",
                    "a web page (HTML)",
                    "Download the file itself, not a login, error or preview page."),
            new FileType("<[?A-Za-z]\\w*[^>]*>.*<", "an XML document", "Name the key or certificate itself."),
            new FileType(
                    "([^\\s:]+ )?(ssh-(rsa|dss|ed25519)|ecdsa-sha2-|sk-\\w+-)|---- BEGIN SSH2 PUBLIC",
                    "an SSH public key",
                    NOT_SSH),
            new FileType("PuTTY-User-Key-File|---- BEGIN SSH2", "an SSH private key", NOT_SSH),
            new FileType(".*\"kty\"", "a JSON Web Key", "Convert it to PEM."),
            new FileType(
                    "\\$[{(A-Za-z]|\\{\\{|@[\\w.-]+@|<[\\w -]+>|(?i:todo|changeme|placeholder|replace)",
                    "a placeholder that was never filled in",
                    "Put the real content in its place."),
            new FileType(
                    "[{\\[]\\s*[\"{]|(.*\\n)?apiVersion:",
                    "a JSON or YAML document",
                    "Save the key or certificate from it in a file of its own."),
            new FileType(
                    "(\\.{0,2}/[\\w./-]*|[\\w./-]+)\\.\\w{2,5}\\s*$",
                    "only the path of another file, as Git leaves a symbolic link where links are off",
                    "Name that file instead."),
            new FileType(
                    ".*BEGIN [A-Z ]*(CERTIFICATE|KEY)",
                    "PEM whose BEGIN line is damaged",
                    "Put five plain hyphens on each side of the BEGIN and END lines."),
            new FileType(
                    "Certificate:\\s+Data:|.{0,8}Private-Key:",
                    "OpenSSL's description of a key or certificate, without the thing itself",
                    "Write it again without -noout."));

    private WrongFileTypes() {}

    static Optional<TlsConfigurationException> identify(byte[] bytes, ResourceOrigin origin) {
        byte[] head = Arrays.copyOf(bytes, Math.min(HEADER_BYTES, bytes.length));
        return first(BINARY, new String(head, StandardCharsets.ISO_8859_1))
                .or(() -> first(TEXT, PemNormalizer.of(head).stripLeading()))
                .map(type -> origin.error("is " + type.description() + ".", type.fix()));
    }

    /** Filtering in Windows-1252 spares a store's structure, so it would pass for a wrong password. */
    static Optional<TlsConfigurationException> filteredOnWindows(byte[] store, ResourceOrigin origin) {
        int high = 0;
        for (byte b : store) {
            if (b < 0 && UNMAPPED.contains(b & 0xFF)) {
                return Optional.empty();
            }
            high += b < 0 ? 1 : 0;
        }
        return high < MIN_HIGH_BYTES
                ? Optional.empty()
                : Optional.of(origin.error("is " + FILTERED_BY_MAVEN + ".", FILTERING_FIX));
    }

    static TlsConfigurationException unknown(ResourceOrigin origin) {
        return origin.error(
                "is not a key, certificate or store in any known format, or is cut short or damaged.",
                "Give PEM, DER, PKCS#7, PKCS#12, JKS or JCEKS, or one of them in base64."
                        + " For a provider's own format, set the store's type.");
    }

    /** What a PEM block is, or null if its content has to tell. */
    static @Nullable String ofLabel(String label) {
        if (label.startsWith("PGP")) {
            return "PGP data";
        }
        if (label.endsWith("REQUEST")) {
            return REQUEST;
        }
        if (label.endsWith("PUBLICKEY")) {
            return PUBLIC_KEY;
        }
        if (label.endsWith("PARAMETERS")) {
            return label.startsWith("EC") ? CURVE : "Diffie-Hellman or DSA parameters";
        }
        if (label.equals("OPENSSHPRIVATEKEY")) {
            return SSH_KEY;
        }
        return label.matches("(X\\.?509|TRUSTED)?CERTIFICATE(CHAIN)?|(X509)?CRL|PKCS#?(7|12).*|CMS"
                        + "|(RSA|RSA-PSS|EC|DSA|ED25519|ED448|ENCRYPTED)?PRIVATEKEY")
                ? null
                : "a PEM block labelled " + label;
    }

    /** The fix for a common mix-up, if one of them was found. */
    static Optional<String> adviceFor(Set<String> found) {
        if (found.contains(REQUEST)) {
            return Optional.of("Send the request to your CA, and name the certificate that it issues.");
        }
        return found.contains(SSH_KEY)
                ? Optional.of(
                        "Name the certificate's own key, or convert a copy of this one with 'ssh-keygen -p -m PKCS8'.")
                : Optional.empty();
    }

    private static Optional<FileType> first(List<FileType> types, String head) {
        return types.stream()
                .filter(type -> type.pattern().matcher(head).lookingAt())
                .findFirst();
    }
}
