package dev.jsse.internal.acme;

import dev.jsse.internal.Certificates;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Properties;
import org.jspecify.annotations.Nullable;

/**
 * What replicas and restarts must know of the orders for one certificate. A time that is not set is the epoch.
 *
 * @param certificate stands for the stored certificate that all this is about. Under another, it no longer counts
 * @param earliestRenewal keeps a CA whose certificates are due at once from causing one order after another
 */
record State(String certificate, Instant earliestRenewal, Advice advice, Setback setback) {

    /**
     * The CA's renewal information.
     *
     * @param window empty if it gave none
     * @param renewAt our choice within the window
     * @param askAt when to ask again
     */
    record Advice(String window, Instant renewAt, Instant askAt) {

        static final Advice NONE = new Advice("", Instant.EPOCH, Instant.EPOCH);

        Advice askingAt(Instant time) {
            return new Advice(window, renewAt, time);
        }
    }

    /**
     * The orders that have failed in a row.
     *
     * @param retryAt the end of our own wait
     * @param retryAfter the end of the wait that the CA asked for
     * @param settings stands for the settings that failed
     */
    record Setback(int failures, Instant retryAt, Instant retryAfter, String settings, Fault fault, String error) {

        static final Setback NONE = new Setback(0, Instant.EPOCH, Instant.EPOCH, "", Fault.OTHER, "");
    }

    static State fresh(@Nullable X509Certificate certificate) {
        return new State(idOf(certificate), Instant.EPOCH, Advice.NONE, Setback.NONE);
    }

    static State issued(X509Certificate certificate, Instant earliestRenewal) {
        return new State(idOf(certificate), earliestRenewal, Advice.NONE, Setback.NONE);
    }

    State with(Advice next) {
        return new State(certificate, earliestRenewal, next, setback);
    }

    State with(Setback next) {
        return new State(certificate, earliestRenewal, advice, next);
    }

    /** A damaged file counts as none: it must not keep a certificate from being renewed. */
    static State parse(String text, @Nullable X509Certificate certificate) throws IOException {
        Properties values = new Properties();
        try {
            values.load(new StringReader(text));
            if (!idOf(certificate).equals(values.getProperty("certificate"))) {
                return fresh(certificate);
            }
            String fault = values.getProperty("fault", "other");
            return new State(
                    idOf(certificate),
                    time(values, "earliest-renewal"),
                    new Advice(values.getProperty("window", ""), time(values, "renew-at"), time(values, "ask-at")),
                    new Setback(
                            Integer.parseUnsignedInt(values.getProperty("failures", "0")),
                            time(values, "retry-at"),
                            time(values, "retry-after"),
                            values.getProperty("settings", ""),
                            Fault.valueOf(fault.toUpperCase(Locale.ROOT).replace('-', '_')),
                            values.getProperty("error", "")));
        } catch (IllegalArgumentException | DateTimeParseException e) {
            return fresh(certificate);
        }
    }

    String format() throws IOException {
        Properties values = new Properties();
        values.setProperty("certificate", certificate);
        values.setProperty("earliest-renewal", earliestRenewal.toString());
        values.setProperty("window", advice.window());
        values.setProperty("renew-at", advice.renewAt().toString());
        values.setProperty("ask-at", advice.askAt().toString());
        values.setProperty("failures", Integer.toString(setback.failures()));
        values.setProperty("retry-at", setback.retryAt().toString());
        values.setProperty("retry-after", setback.retryAfter().toString());
        values.setProperty("settings", setback.settings());
        values.setProperty("fault", setback.fault().toString());
        values.setProperty("error", setback.error());
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        values.store(out, null);
        return out.toString(StandardCharsets.ISO_8859_1);
    }

    private static Instant time(Properties values, String key) {
        String value = values.getProperty(key);
        return value == null ? Instant.EPOCH : Instant.parse(value);
    }

    /** Each certificate has a key of its own, while a private CA that is set up anew may repeat a serial number. */
    private static String idOf(@Nullable X509Certificate certificate) {
        return certificate == null
                ? "none"
                : HexFormat.of()
                        .formatHex(
                                Certificates.sha256(certificate.getPublicKey().getEncoded()));
    }
}
