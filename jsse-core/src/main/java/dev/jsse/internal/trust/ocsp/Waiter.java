package dev.jsse.internal.trust.ocsp;

/** The kind of thread that needs an OCSP answer, which decides how many may wait for a slow responder. */
enum Waiter {
    /** A thread that serves many connections at once. */
    EVENT_LOOP(0),
    /** A thread of a pool that other peers need too. */
    POOLED(4),
    /** A thread that has only this connection to serve. */
    DEDICATED(32);

    private final int limit;

    Waiter(int limit) {
        this.limit = limit;
    }

    /** The current thread. Netty may be shaded, and neither it nor XNIO is a dependency, so names tell. */
    static Waiter current(boolean pooled) {
        for (Class<?> type = Thread.currentThread().getClass(); type != null; type = type.getSuperclass()) {
            if (type.getName().endsWith(".FastThreadLocalThread")
                    || type.getName().equals("org.xnio.XnioIoThread")) {
                return EVENT_LOOP;
            }
        }
        return pooled ? POOLED : DEDICATED;
    }

    int limit() {
        return limit;
    }
}
