package dev.jsse;

/** Whether a peer's certificates are checked with their issuers' OCSP responders. */
public enum OcspMode {
    /** No responder is asked. */
    OFF,
    /** The peer is admitted when there is no responder, or it can't be reached. */
    SOFT_FAIL,
    /** The peer is refused unless its certificates are known to be good. */
    HARD_FAIL
}
