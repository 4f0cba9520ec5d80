package dev.jsse.internal.handshake;

import javax.net.ssl.SSLEngine;
import org.jspecify.annotations.Nullable;

/**
 * Sees a client's hello before a server's engine acts on it. A hello that is malformed, or longer than 32 KiB, goes to
 * the provider unseen, so a hook can't serve as access control.
 */
@FunctionalInterface
public interface ClientHelloHook {

    /**
     * Runs on the library's I/O thread.
     *
     * @return a server's engine, configured and unused, that takes over the connection; or null to go on as usual
     * @throws HelloRefusedException to end the handshake, which is then logged with that explanation
     */
    @Nullable
    SSLEngine engineFor(ClientHello hello) throws HelloRefusedException;
}
