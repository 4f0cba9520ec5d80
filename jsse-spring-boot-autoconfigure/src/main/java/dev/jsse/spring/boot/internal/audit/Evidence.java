package dev.jsse.spring.boot.internal.audit;

import dev.jsse.spring.boot.internal.audit.SocketTable.Address;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** What Flight Recorder shows, in the order in which it happened. */
interface Evidence {

    /** The name is the one that the address was resolved from, or else the address. */
    record Write(Instant time, long thread, String name, Address remote, CallStack stack) {}

    /**
     * A handshake that a context finished or failed, or that the JDK finished for someone else.
     *
     * @param remote the other end of the TCP connection, which may be a proxy
     * @param localPort 0 where it is not known
     * @param foreign null for a context's handshake, which has its row already
     * @param layered whether it may have begun on a connection that had been used already
     */
    record Handshake(
            Instant time,
            long thread,
            boolean client,
            @Nullable String host,
            int port,
            @Nullable Address remote,
            int localPort,
            Sighting.@Nullable Tls foreign,
            boolean layered,
            CallStack stack) {}

    void write(Write write);

    void handshake(Handshake handshake);

    /** All that happened before this time has been passed on. */
    void reached(long mark, Instant time);
}
