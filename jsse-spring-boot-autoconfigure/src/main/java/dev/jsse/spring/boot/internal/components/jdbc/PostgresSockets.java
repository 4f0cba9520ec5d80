package dev.jsse.spring.boot.internal.components.jdbc;

import dev.jsse.spring.boot.internal.components.jsse.ForwardingSockets;
import dev.jsse.spring.boot.internal.components.jsse.SideHandles;
import javax.net.ssl.SSLException;

/** PostgreSQL's {@code sslfactory}. */
public final class PostgresSockets extends ForwardingSockets {

    /** The driver passes {@code sslfactoryarg}. */
    public PostgresSockets(String handle) throws SSLException {
        super(SideHandles.sockets(handle));
    }
}
