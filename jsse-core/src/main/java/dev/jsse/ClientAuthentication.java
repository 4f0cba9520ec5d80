package dev.jsse;

/** Whether a server asks clients for a certificate. */
public enum ClientAuthentication {
    /** It does not ask. */
    NONE,
    /** It asks, and admits a client with no certificate. One that is sent must be trusted. */
    WANT,
    /** It admits only clients with a trusted certificate. */
    REQUIRE
}
