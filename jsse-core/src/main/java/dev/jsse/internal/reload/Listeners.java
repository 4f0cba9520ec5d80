package dev.jsse.internal.reload;

import dev.jsse.PeerRefusedException;
import dev.jsse.TlsListener;
import dev.jsse.internal.Setting;
import dev.jsse.internal.Warnings;
import dev.jsse.internal.handshake.FailureLog;
import dev.jsse.internal.handshake.HandshakeTracker;
import java.lang.System.Logger.Level;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;

/** Tells each listener in turn. One that throws is logged, and stops neither the others nor the reload or handshake. */
final class Listeners {

    private final List<TlsListener> listeners = new CopyOnWriteArrayList<>();
    private final FailureLog failures =
            new FailureLog(Setting.JAVA.toString(), failure -> tell(listener -> listener.handshakeFailed(failure)));

    void add(TlsListener listener) {
        listeners.add(listener);
    }

    void remove(TlsListener listener) {
        listeners.remove(listener);
    }

    /** Drops all listeners, so that a closed context pins no class of the application. */
    void clear() {
        failures.flush();
        listeners.clear();
    }

    FailureLog failures() {
        return failures;
    }

    void refused(PeerRefusedException refusal) {
        HandshakeTracker.refused(refusal);
        tell(listener -> listener.peerRefused(refusal));
    }

    void tell(Consumer<TlsListener> event) {
        for (TlsListener listener : listeners) {
            try {
                event.accept(listener);
            } catch (Throwable e) {
                // An Error too, or a checked exception from another language: either would end the polling of files.
                Warnings.LOG.log(Level.WARNING, "A TLS listener failed", e);
            }
        }
    }
}
