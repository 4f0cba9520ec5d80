package dev.jsse.spring.boot.internal.netty;

import dev.jsse.internal.DaemonThreads;
import dev.jsse.internal.context.DefaultTlsSide;
import io.netty.util.concurrent.ImmediateExecutor;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** Takes an engine's delegated tasks off the event loop where they may wait for an OCSP responder. */
final class HandshakeTasks {

    /** More than may wait for slow responders. */
    private static final int THREADS = 128;

    private static final ThreadPoolExecutor POOL = new ThreadPoolExecutor(
            THREADS, THREADS, 10, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), new DaemonThreads("jsse-handshake"));

    static {
        POOL.allowCoreThreadTimeOut(true);
    }

    private HandshakeTasks() {}

    /** An executor that the library has chosen stays. */
    static Executor executor(DefaultTlsSide side, Executor given) {
        return given.equals(ImmediateExecutor.INSTANCE) && side.trust().guard().usesOcsp() ? POOL : given;
    }
}
