package dev.jsse.internal.acme;

/** Why there is no new certificate. The message ends with the fix, and is safe to log and to store. */
final class OrderException extends Exception {

    private static final long serialVersionUID = 1L;

    private final OrderFailureReason reason;
    private boolean endsOrder;
    private boolean leavesOrderOpen;

    OrderException(OrderFailureReason reason, String problem, String fix) {
        super(problem + " Fix: " + fix);
        this.reason = reason;
    }

    OrderFailureReason reason() {
        return reason;
    }

    /** Marks the order as past saving, so that the next attempt makes a new one. */
    OrderException endingOrder() {
        endsOrder = true;
        return this;
    }

    boolean endsOrder() {
        return endsOrder;
    }

    /** Marks the order as one that the CA holds open, so that trying again soon uses up no rate limit. */
    OrderException leavingOrderOpen() {
        leavesOrderOpen = true;
        return this;
    }

    boolean leavesOrderOpen() {
        return leavesOrderOpen;
    }
}
