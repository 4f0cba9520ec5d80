package dev.jsse.internal.trust;

import dev.jsse.internal.Warnings;
import java.lang.System.Logger.Level;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** The trust that a context has now. Each open connection looks here for each record. */
public final class CurrentTrust {

    private final List<Runnable> observers = new CopyOnWriteArrayList<>();
    private volatile PeerVerifier guard;

    public CurrentTrust(PeerVerifier first) {
        this.guard = first;
    }

    public PeerVerifier guard() {
        return guard;
    }

    /** A trust manager for a new session cache, of this trust or an earlier one. */
    public SessionTrustManager admissions(PeerVerifier admitting) {
        return new SessionTrustManager(admitting).following(this);
    }

    public void moveTo(PeerVerifier next) {
        guard = next;
    }

    /** For connections and sessions that can't look here themselves. */
    public void onChange(Runnable observer) {
        observers.add(observer);
    }

    /** Observers call into providers and libraries. One that fails must not leave the reload half done. */
    public void announceChange() {
        for (Runnable observer : observers) {
            try {
                observer.run();
            } catch (RuntimeException e) {
                Warnings.LOG.log(Level.WARNING, "The TLS sessions of a library could not be ended after a reload", e);
            }
        }
    }
}
