package dev.jsse.internal.acme;

/** What the CA was being asked for. The same problem type has another cause at each step. */
enum OrderStep {
    DIRECTORY,
    ACCOUNT,
    NEW_ORDER,
    VALIDATION,
    FINALIZE,
    DOWNLOAD
}
