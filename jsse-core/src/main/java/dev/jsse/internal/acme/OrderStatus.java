package dev.jsse.internal.acme;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Where the orders for a certificate stand, whichever replica made them.
 *
 * @param nextAttempt null while this process does not order
 * @param failures in a row
 * @param error that of the last attempt, with its fix; null after a success
 */
public record OrderStatus(
        @Nullable Instant nextAttempt,
        int failures,
        OrderFailureReason reason,
        @Nullable String error) {

    static final OrderStatus IDLE = new OrderStatus(null, 0, OrderFailureReason.OTHER, null);
}
