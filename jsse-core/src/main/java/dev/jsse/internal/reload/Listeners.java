package dev.jsse.internal.reload;

import dev.jsse.PeerRefusedException;
import dev.jsse.TlsListener;
import dev.jsse.internal.Warnings;
import java.lang.System.Logger.Level;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;

/** Tells each listener in turn. One that throws is logged, and stops neither the others nor the reload or handshake. */
final class Listeners {

    private final List<TlsListener> listeners = new CopyOnWriteArrayList<>();

    void add(TlsListener listener) {
        listeners.add(listener);
    }

    void refused(PeerRefusedException refusal) {
        tell(listener -> listener.peerRefused(refusal));
    }

    void tell(Consumer<TlsListener> event) {
        for (TlsListener listener : listeners) {
            try {
                event.accept(listener);
            } catch (RuntimeException e) {
                Warnings.LOG.log(Level.WARNING, "A TLS listener failed", e);
            }
        }
    }
}
