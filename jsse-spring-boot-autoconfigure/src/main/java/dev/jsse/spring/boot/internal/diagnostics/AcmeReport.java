package dev.jsse.spring.boot.internal.diagnostics;

import dev.jsse.internal.acme.AcmeManager;
import dev.jsse.internal.acme.OrderStatus;
import dev.jsse.internal.settings.AcmeSettings;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where a context's orders stand.
 *
 * @param missing the domains that have no certificate yet
 * @param nextAttempt null while this process does not order
 * @param failures in a row
 * @param error that of the last attempt, with its fix
 */
public record AcmeReport(
        String directory,
        List<String> domains,
        String challenge,
        List<String> missing,
        @Nullable String nextAttempt,
        int failures,
        @Nullable String error) {

    static @Nullable AcmeReport of(@Nullable AcmeManager acme) {
        if (acme == null) {
            return null;
        }
        AcmeSettings settings = acme.settings();
        OrderStatus status = acme.status();
        Instant next = status.nextAttempt();
        return new AcmeReport(
                settings.directory().toString(),
                settings.domains(),
                settings.challenge().toString(),
                acme.missing(),
                next == null ? null : next.truncatedTo(ChronoUnit.SECONDS).toString(),
                status.failures(),
                status.error());
    }
}
