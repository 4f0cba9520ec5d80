package dev.jsse.internal.material.format;

import dev.jsse.TlsConfigurationException;
import dev.jsse.internal.Certificates;
import dev.jsse.internal.Der;
import dev.jsse.internal.Text;
import dev.jsse.internal.material.resource.ResourceOrigin;
import java.math.BigInteger;
import java.security.cert.CertificateException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import javax.security.auth.x500.X500Principal;

/** Finds the intact certificate for which the JDK has refused a file, and says which it is and why. */
final class RefusedCertificate {

    /** The keywords come from the JDK's messages, with | between them. */
    private record KnownCause(String keywords, String description, String fix) {}

    private static final String REMOVE = ", or remove it if it is not needed.";

    private static final List<KnownCause> KNOWN_CAUSES = List.of(
            new KnownCause(
                    "named ecparameters|uncompressed point",
                    "whose EC key has explicit parameters or a compressed point",
                    "Have it issued again, after 'openssl ec -param_enc named_curve"
                            + " -conv_form uncompressed' on the key."),
            new KnownCause(
                    "unknown named curve",
                    "whose EC key is on an unknown curve",
                    "Have it issued for a key on P-256, P-384 or P-521" + REMOVE),
            new KnownCause(
                    "empty issuer dn",
                    "with an empty issuer",
                    "Have it issued by a CA that has a name; a self-signed one needs a subject, such as CN=localhost."),
            new KnownCause(
                    "subject field is empty|empty subject dn",
                    "with an empty subject and no alternative names that are marked critical",
                    "Have it issued with a subject, or with a critical subjectAltName."),
            new KnownCause(
                    "duplicate extensions",
                    "with the same extension twice",
                    "Have it issued with each extension once" + REMOVE),
            new KnownCause(
                    "invalid uri name|uri name must|urisyntaxexception|dnsname|rfc822name",
                    "with a malformed name in a critical extension",
                    "Have it issued with well-formed names" + REMOVE));

    private static final int BIT_STRING = 0x03;

    /** The tags of the serial number, algorithm, issuer, validity, subject and key. */
    private static final List<Integer> FIELDS =
            List.of(Der.INTEGER, Der.SEQUENCE, Der.SEQUENCE, Der.SEQUENCE, Der.SEQUENCE, Der.SEQUENCE);

    private static final int SUBJECT = 4;
    private static final int MAX_BYTES = 1024 * 1024;

    private RefusedCertificate() {}

    /** Looks at every offset, since DER, PKCS#7, JKS and JCEKS all hold their certificates as they are. */
    static Optional<TlsConfigurationException> in(byte[] file, ResourceOrigin origin) {
        for (int at = 0; at < file.length; at++) {
            if (file[at] != Der.SEQUENCE) {
                continue;
            }
            int end = endOfCertificate(file, at);
            if (end > at && end - at <= MAX_BYTES) {
                Optional<TlsConfigurationException> error = check(Arrays.copyOfRange(file, at, end), origin);
                if (error.isPresent()) {
                    return error;
                }
                at = end - 1;
            }
        }
        return Optional.empty();
    }

    /** Where a signed part, an algorithm and a signature fill a sequence exactly, or else -1. It copies nothing. */
    private static int endOfCertificate(byte[] file, int start) {
        int at = contentOf(file, start);
        for (int tag : new int[] {Der.SEQUENCE, Der.SEQUENCE, BIT_STRING}) {
            if (at < 0 || at >= file.length || file[at] != tag) {
                return -1;
            }
            at = endOf(file, at);
        }
        return at == endOf(file, start) ? at : -1;
    }

    private static int contentOf(byte[] file, int value) {
        return value + 2 + (value + 1 < file.length && file[value + 1] < 0 ? file[value + 1] & 0x7f : 0);
    }

    private static int endOf(byte[] file, int value) {
        int content = contentOf(file, value);
        int octets = content - value - 2;
        if (content > file.length || octets > 3) {
            return -1;
        }
        int end = content
                + (octets == 0 ? file[value + 1] & 0x7f : new BigInteger(1, file, value + 2, octets).intValue());
        return end > file.length ? -1 : end;
    }

    private static Optional<TlsConfigurationException> check(byte[] der, ResourceOrigin origin) {
        List<Der> fields;
        try {
            fields = Der.read(der).child(0).children().stream()
                    .dropWhile(version -> version.is(0))
                    .limit(FIELDS.size())
                    .toList();
        } catch (IllegalArgumentException e) {
            return Optional.empty();
        }
        if (!fields.stream().map(Der::tag).toList().equals(FIELDS)) {
            return Optional.empty();
        }
        try {
            Certificates.parse(der);
            return Optional.empty();
        } catch (CertificateException | RuntimeException e) {
            return Optional.of(error("has the certificate " + name(fields), e, origin));
        }
    }

    private static String name(List<Der> fields) {
        String serial = "(serial number " + Text.printable(fields.get(0).hex()) + ")";
        try {
            return "'" + Text.printable(new X500Principal(fields.get(SUBJECT).encoded())) + "' " + serial;
        } catch (IllegalArgumentException e) {
            return "of an unreadable subject " + serial;
        }
    }

    private static TlsConfigurationException error(String problem, Exception failure, ResourceOrigin origin) {
        for (KnownCause cause : KNOWN_CAUSES) {
            if (Stream.of(cause.keywords().split("\\|", -1))
                    .anyMatch(keyword -> FormatErrors.mentions(failure, keyword))) {
                return origin.error(problem + " " + cause.description() + ", which Java can't read.", cause.fix());
            }
        }
        String reason = Objects.requireNonNullElse(failure.getMessage(), failure.toString());
        return origin.error(
                problem + ", which Java refuses: "
                        + Text.printable(reason.replaceAll("(\\w+\\.)+\\w+Exception: |\\.$", "")) + ".",
                "Have it issued again" + REMOVE
                        + " If 'openssl x509' can't read it either, copy it again from its source.");
    }
}
