package dev.jsse.spring.boot.internal.check;

import dev.jsse.internal.Certificates;
import dev.jsse.spring.boot.internal.diagnostics.StartupSummary;
import java.io.PrintStream;
import java.security.cert.X509Certificate;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;

/** The check's output: headings over rows of a label and a text. */
record CheckOutput(PrintStream out) {

    private static final DateTimeFormatter DATE = DateTimeFormatter.ISO_LOCAL_DATE.withZone(ZoneOffset.UTC);

    void heading(String text) {
        out.printf("%n%s%n", text);
    }

    void row(String label, String text) {
        out.printf("  %-9s %s%n", label, text);
    }

    void certificates(String label, List<X509Certificate> certificates) {
        for (int i = 0; i < certificates.size(); i++) {
            X509Certificate certificate = certificates.get(i);
            row(
                    i == 0 ? label : "",
                    "%s to %s  %-16s %s"
                            .formatted(
                                    DATE.format(certificate.getNotBefore().toInstant()),
                                    DATE.format(certificate.getNotAfter().toInstant()),
                                    StartupSummary.remainingValidity(certificate),
                                    Certificates.subject(certificate)));
        }
    }
}
