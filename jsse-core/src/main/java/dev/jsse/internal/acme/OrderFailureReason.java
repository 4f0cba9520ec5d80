package dev.jsse.internal.acme;

import java.util.Locale;

/** Why an order failed. It prints as the metrics and the storage spell it, as in {@code rate-limited}. */
public enum OrderFailureReason {
    /** We could not reach the CA, or it did not answer in time, or it is out of order. */
    UNAVAILABLE,
    RATE_LIMITED,
    /** The CA could not look a name up. */
    DNS,
    CAA,
    /** The CA could not reach us, or got a wrong answer. */
    CHALLENGE,
    /** The CA does not take the settings: terms, account, names or profile. */
    SETTINGS,
    STORAGE,
    OTHER;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
