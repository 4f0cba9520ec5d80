package dev.jsse;

import java.util.Locale;

/** How an ACME CA checks that a name is ours. It prints as the protocol spells it, as in {@code http-01}. */
public enum AcmeChallenge {
    /** The CA connects to port 443, and the server's own TLS answers. */
    TLS_ALPN_01,
    /** The CA connects to port 80, where a listener serves the token and nothing else. */
    HTTP_01,
    /** The CA looks up a TXT record. It allows wildcards, and servers that the CA can't reach. */
    DNS_01;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
