package dev.jsse.spring.boot.internal.components.embedded;

import dev.jsse.TlsConfigurationException;
import dev.jsse.TlsSide;

/** The TLS that an embedded server is to have. It words errors for whatever asked for it: a component, or a bundle. */
public interface ServerTls {

    TlsSide side();

    TlsConfigurationException error(String problem, String fix);

    /** The error for a second source of TLS, as in "A protocol handler customizer". */
    TlsConfigurationException conflict(String other);

    /** Warns of a further port of the same server, as in "the connector on port 8080". */
    void warnNotReached(String other);

    void warnReplaced(String other);
}
