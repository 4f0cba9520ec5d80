package dev.jsse.spring.boot;

import dev.jsse.TlsSide;
import dev.jsse.internal.DaemonThreads;
import dev.jsse.internal.context.DefaultTlsSide;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/**
 * Threads for an engine's delegated tasks, for a library that would run them on an event loop. With OCSP on, such a
 * task may wait for a responder.
 */
public final class HandshakeTasks {

    /** More than may wait for slow responders. */
    private static final int THREADS = 128;

    private static final ThreadPoolExecutor POOL = new ThreadPoolExecutor(
            THREADS, THREADS, 10, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), new DaemonThreads("jsse-handshake"));

    static {
        POOL.allowCoreThreadTimeOut(true);
    }

    private HandshakeTasks() {}

    /**
     * The executor to give the library. All sides share its daemon threads, which end when they are idle.
     *
     * @param side the side whose engines the library uses
     * @return empty if no task of this side waits for a responder, so that the event loop is the fastest place
     */
    public static Optional<Executor> executor(TlsSide side) {
        return side instanceof DefaultTlsSide ours && ours.trust().guard().usesOcsp()
                ? Optional.of(task -> POOL.execute(task))
                : Optional.empty();
    }
}
