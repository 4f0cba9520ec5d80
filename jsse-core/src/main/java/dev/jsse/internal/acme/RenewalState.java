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
 * @param certificate identifies the stored certificate. The state of any other certificate is ignored
 * @param earliestRenewal keeps a CA whose certificates are due at once from causing one order after another
 */
record RenewalState(String certificate, Instant earliestRenewal, RenewalInfo renewalInfo, Backoff backoff) {

    /**
     * The CA's renewal information.
     *
     * @param window empty if it gave none
     * @param renewAt our choice within the window
     * @param nextPoll when to fetch it again
     */
    record RenewalInfo(String window, Instant renewAt, Instant nextPoll) {

        static final RenewalInfo NONE = new RenewalInfo("", Instant.EPOCH, Instant.EPOCH);

        RenewalInfo withNextPoll(Instant time) {
            return new RenewalInfo(window, renewAt, time);
        }
    }

    /**
     * The orders that have failed in a row.
     *
     * @param retryAt the end of our own wait
     * @param retryAfter the end of the wait that the CA asked for
     * @param settings a digest of the settings that failed
     */
    record Backoff(
            int failures,
            Instant retryAt,
            Instant retryAfter,
            String settings,
            OrderFailureReason reason,
            String error) {

        static final Backoff NONE = new Backoff(0, Instant.EPOCH, Instant.EPOCH, "", OrderFailureReason.OTHER, "");

        Backoff withWaits(Instant ours, Instant theCas) {
            return new Backoff(failures, ours, theCas, settings, reason, error);
        }
    }

    static RenewalState fresh(@Nullable X509Certificate certificate) {
        return new RenewalState(idOf(certificate), Instant.EPOCH, RenewalInfo.NONE, Backoff.NONE);
    }

    static RenewalState issued(X509Certificate certificate, Instant earliestRenewal) {
        return new RenewalState(idOf(certificate), earliestRenewal, RenewalInfo.NONE, Backoff.NONE);
    }

    RenewalState with(RenewalInfo next) {
        return new RenewalState(certificate, earliestRenewal, next, backoff);
    }

    RenewalState with(Backoff next) {
        return new RenewalState(certificate, earliestRenewal, renewalInfo, next);
    }

    /** A damaged file counts as none: it must not keep a certificate from being renewed. */
    static RenewalState parse(String text, @Nullable X509Certificate certificate) throws IOException {
        Properties values = new Properties();
        try {
            values.load(new StringReader(text));
            if (!idOf(certificate).equals(values.getProperty("certificate"))) {
                return fresh(certificate);
            }
            String reason = values.getProperty("fault", "other");
            return new RenewalState(
                    idOf(certificate),
                    time(values, "earliest-renewal"),
                    new RenewalInfo(values.getProperty("window", ""), time(values, "renew-at"), time(values, "ask-at")),
                    new Backoff(
                            Integer.parseUnsignedInt(values.getProperty("failures", "0")),
                            time(values, "retry-at"),
                            time(values, "retry-after"),
                            values.getProperty("settings", ""),
                            OrderFailureReason.valueOf(
                                    reason.toUpperCase(Locale.ROOT).replace('-', '_')),
                            values.getProperty("error", "")));
        } catch (IllegalArgumentException | DateTimeParseException e) {
            return fresh(certificate);
        }
    }

    String format() throws IOException {
        Properties values = new Properties();
        values.setProperty("certificate", certificate);
        values.setProperty("earliest-renewal", earliestRenewal.toString());
        values.setProperty("window", renewalInfo.window());
        values.setProperty("renew-at", renewalInfo.renewAt().toString());
        values.setProperty("ask-at", renewalInfo.nextPoll().toString());
        values.setProperty("failures", Integer.toString(backoff.failures()));
        values.setProperty("retry-at", backoff.retryAt().toString());
        values.setProperty("retry-after", backoff.retryAfter().toString());
        values.setProperty("settings", backoff.settings());
        values.setProperty("fault", backoff.reason().toString());
        values.setProperty("error", backoff.error());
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
