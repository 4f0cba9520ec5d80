package dev.jsse.internal.material;

import dev.jsse.TlsConfigurationException;
import dev.jsse.internal.Certificates;
import dev.jsse.internal.Setting;
import dev.jsse.internal.Warnings;
import dev.jsse.internal.material.resource.ResourceOrigin;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.List;

/** The state of a certificate's validity period at a given time. */
public enum Expiry {
    NOT_YET_VALID,
    VALID,
    /** In the last quarter of its life and its last 30 days. Renewal is usually due when a third is left. */
    EXPIRES_SOON,
    EXPIRED;

    private static final Duration MAX_NOTICE = Duration.ofDays(30);
    private static final int MAX_WARNINGS = 8;

    public static Expiry of(X509Certificate certificate, Instant now) {
        Instant from = certificate.getNotBefore().toInstant();
        Instant until = certificate.getNotAfter().toInstant();
        if (now.isAfter(until)) {
            return EXPIRED;
        }
        if (now.isBefore(from)) {
            return NOT_YET_VALID;
        }
        Duration left = Duration.between(now, until);
        boolean soon = left.compareTo(MAX_NOTICE) < 0
                && left.compareTo(Duration.between(from, until).dividedBy(4)) < 0;
        return soon ? EXPIRES_SOON : VALID;
    }

    /** The error for a reload that would replace a valid certificate with an invalid one. */
    public static TlsConfigurationException ofReplacement(Setting setting, X509Certificate certificate) {
        return setting.error(
                "The new certificate " + Certificates.subject(certificate) + " has expired or is not valid yet: it "
                        + Certificates.validity(certificate) + ".",
                "Put a current one in its place.");
    }

    /** The text has dates and no countdown, so that a reload does not repeat the warning. */
    static void warn(Collection<X509Certificate> certificates, ResourceOrigin origin, Warnings warnings) {
        Instant now = Instant.now();
        List<X509Certificate> due = certificates.stream()
                .filter(certificate -> of(certificate, now) != VALID)
                .toList();
        for (X509Certificate certificate : due.subList(0, Math.min(due.size(), MAX_WARNINGS))) {
            Expiry state = of(certificate, now);
            warnings.add(
                    origin.setting(),
                    "The certificate " + Certificates.subject(certificate) + " in " + origin.inSentence()
                            + (state == EXPIRED
                                    ? " has expired"
                                    : state == EXPIRES_SOON ? " expires soon" : " is not yet valid")
                            + ": it " + Certificates.validity(certificate) + ". "
                            + (state == NOT_YET_VALID
                                    ? "Check this machine's clock."
                                    : certificate.getBasicConstraints() < 0
                                            ? "Replace it."
                                            : "Replace it, or remove it if no peer needs it."));
        }
        if (due.size() > MAX_WARNINGS) {
            origin.warn(
                    warnings,
                    "has " + (due.size() - MAX_WARNINGS) + " more certificates that are out of date, or soon will be.");
        }
    }
}
