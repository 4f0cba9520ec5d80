package dev.jsse.internal.material.format;

import dev.jsse.TlsConfigurationException;
import dev.jsse.internal.BouncyCastleJars;
import dev.jsse.internal.Causes;
import dev.jsse.internal.FipsJars;
import dev.jsse.internal.material.resource.ResourceOrigin;
import java.io.IOException;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The errors that several readers share, and the guard around Bouncy Castle. */
final class FormatErrors {

    static final String MAVEN_FILTERING_HINT = "If Maven copies it, exclude it from resource filtering.";

    /** Work that may run into a missing class or a broken structure. */
    interface Parse<T> {
        @Nullable
        T run() throws IOException;
    }

    private FormatErrors() {}

    static TlsConfigurationException damaged(ResourceOrigin origin) {
        return origin.error(
                "is cut short or damaged.", "Copy it again from its source, unchanged. " + MAVEN_FILTERING_HINT);
    }

    /** The error for a parser's failure: why Java refuses an intact certificate, or else that the file is damaged. */
    static TlsConfigurationException unreadable(byte[] bytes, ResourceOrigin origin) {
        return RefusedCertificate.in(bytes, origin).orElseGet(() -> damaged(origin));
    }

    static TlsConfigurationException tooDeep(ResourceOrigin origin) {
        return origin.error("is nested too deeply to be a key or a certificate.", "Check that it is the right one.");
    }

    static boolean hasBouncyCastle() {
        try {
            Class.forName("org.bouncycastle.crypto.engines.AESEngine", false, FormatErrors.class.getClassLoader());
            // Beside the FIPS jars this class may load, and those that it needs will not.
            Class.forName("org.bouncycastle.asn1.ASN1Primitive", false, FormatErrors.class.getClassLoader());
            return true;
        } catch (ClassNotFoundException | LinkageError | SecurityException e) {
            return false;
        }
    }

    static TlsConfigurationException needsBouncyCastle(ResourceOrigin origin, String what) {
        if (FipsJars.arePresent()) {
            return origin.error(
                    "is " + what + ", and reading that needs Bouncy Castle's ordinary jars. " + FipsJars.CLASH,
                    "Convert it to a plain PKCS#8 key and PEM certificates, or to a BCFKS store.");
        }
        String problem = "is " + what + ", and reading that needs Bouncy Castle";
        return BouncyCastleJars.conflict()
                .map(conflict -> origin.error(problem + ". " + conflict, BouncyCastleJars.FIX))
                .orElseGet(() -> origin.error(
                        problem + ", which is missing.",
                        "Add org.bouncycastle:bcpkix-jdk18on, or convert it to JKS,"
                                + " PKCS#12 or plain PKCS#8 and PEM certificates."));
    }

    static <T> T withBouncyCastle(ResourceOrigin origin, String what, Parse<T> parse) {
        return Objects.requireNonNull(openWithBouncyCastle(origin, what, parse));
    }

    /** For work that gives null on a wrong password. No cause is passed on, as it may quote what was read. */
    static <T> @Nullable T openWithBouncyCastle(ResourceOrigin origin, String what, Parse<T> parse) {
        try {
            return parse.run();
        } catch (TlsConfigurationException e) {
            throw e;
        } catch (LinkageError | SecurityException e) {
            // Jars that share a package under different signatures refuse to load.
            throw needsBouncyCastle(origin, what);
        } catch (IOException | RuntimeException e) {
            throw mentions(e, "nested") ? tooDeep(origin) : damaged(origin);
        }
    }

    /** Whether the failure or a cause has the words, which are in lower case. Providers give no better sign. */
    static boolean mentions(Throwable failure, String words) {
        return Causes.of(failure)
                .anyMatch(cause -> cause.toString().toLowerCase(Locale.ROOT).contains(words));
    }
}
