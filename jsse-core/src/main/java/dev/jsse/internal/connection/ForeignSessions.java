package dev.jsse.internal.connection;

import dev.jsse.internal.Warnings;
import dev.jsse.internal.trust.CurrentTrust;
import dev.jsse.internal.trust.SessionTrustManager;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.WeakHashMap;
import javax.net.ssl.SSLSession;
import javax.net.ssl.SSLSessionContext;
import org.jspecify.annotations.Nullable;

/**
 * The sessions that our trust manager admitted in a context that a library built. We can't replace that context, so
 * they are invalidated: all of them, at each reload and when the first OCSP answer runs out.
 */
final class ForeignSessions {

    /** A session that was invalidated in its own handshake would look like a failed one. */
    private static final Duration SHORTEST_LIFE = Duration.ofSeconds(1);

    /**
     * Bound to its session as a value. The JDK shares those with the sessions of later tickets, so this lives as long
     * as any of them. A JDK server also keeps such a session in its cache, and not in a ticket beyond our reach.
     */
    private static final class Marker {

        private final SSLSession session;

        Marker(SSLSession session) {
            this.session = session;
        }
    }

    private final Set<Marker> markers = Collections.newSetFromMap(new WeakHashMap<>());
    private final Set<SSLSessionContext> caches = Collections.newSetFromMap(new WeakHashMap<>());
    private Instant due = Instant.MAX;

    ForeignSessions(CurrentTrust current) {
        current.onChange(this::invalidateAll);
    }

    void add(SSLSession session, SessionTrustManager admissions) {
        Marker marker = new Marker(session);
        session.putValue(Marker.class.getName(), marker);
        note(marker, session.getSessionContext(), admissions.answersEnd());
        if (!admissions.newest().equals(admissions.guard())) {
            // The reload came during the check, and may have missed this session.
            invalidate(session);
        }
    }

    private synchronized void note(Marker marker, @Nullable SSLSessionContext cache, @Nullable Instant answersEnd) {
        markers.add(marker);
        if (cache != null) {
            caches.add(cache);
        }
        if (answersEnd != null) {
            Instant earliest = Instant.now().plus(SHORTEST_LIFE);
            Instant end = answersEnd.isBefore(earliest) ? earliest : answersEnd;
            if (end.isBefore(due)) {
                due = end;
                WeakTimer.schedule(end, this, sessions -> sessions.invalidateIfDueAt(end));
            }
        }
    }

    private void invalidateIfDueAt(Instant time) {
        synchronized (this) {
            if (!due.equals(time)) {
                return;
            }
        }
        invalidateAll();
    }

    /** A provider may hold its own locks while it calls a trust manager, so none is called under ours. */
    private void invalidateAll() {
        List<Marker> admitted;
        Set<SSLSessionContext> known;
        synchronized (this) {
            admitted = new ArrayList<>(markers);
            known = new HashSet<>(caches);
            markers.clear();
            due = Instant.MAX;
        }
        for (Marker marker : admitted) {
            // The JDK tells a session's cache only after the handshake.
            SSLSessionContext cache = marker.session.getSessionContext();
            if (cache != null) {
                known.add(cache);
            }
            invalidate(marker.session);
        }
        known.forEach(ForeignSessions::empty);
    }

    private static void empty(SSLSessionContext cache) {
        try {
            for (byte[] id : Collections.list(cache.getIds())) {
                SSLSession session = cache.getSession(id);
                if (session != null) {
                    invalidate(session);
                }
            }
        } catch (UnsupportedOperationException e) {
            expireAll(cache);
        }
    }

    /**
     * Conscrypt's cached sessions are read-only, but it drops them all when it is given a timeout of zero.
     * Synchronized, so that it is the library's own timeout that is put back.
     */
    private static synchronized void expireAll(SSLSessionContext cache) {
        int timeout = cache.getSessionTimeout();
        cache.setSessionTimeout(0);
        cache.setSessionTimeout(timeout);
    }

    private static void invalidate(SSLSession session) {
        try {
            session.invalidate();
        } catch (StackOverflowError e) {
            // The JDK recurses once for each resumption. The newest sessions are reached through their cache.
            Warnings.LOG.log(Level.TRACE, "A session has too many successors to invalidate in one call", e);
        }
    }
}
