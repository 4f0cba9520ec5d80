package dev.jsse.internal.acme;

/** Why there is no new certificate. The message ends with the fix, and is safe to log and to store. */
final class OrderException extends Exception {

    private static final long serialVersionUID = 1L;

    private final OrderFailureReason reason;

    OrderException(OrderFailureReason reason, String problem, String fix) {
        super(problem + " Fix: " + fix);
        this.reason = reason;
    }

    OrderFailureReason reason() {
        return reason;
    }
}
