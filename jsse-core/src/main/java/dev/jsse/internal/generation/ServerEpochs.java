package dev.jsse.internal.generation;

import dev.jsse.internal.settings.ContextSettings;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicReference;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/**
 * Makes a server's session timeout hold. A JDK server tells clients how long a ticket lasts, but honours it for an hour
 * or more whatever it said. So the provider's context is replaced one timeout after its first session began: no session
 * outlives the timeout, and later ones end sooner.
 */
public final class ServerEpochs {

    private record Epoch(Generation generation, SSLContext context, AtomicReference<@Nullable Long> firstSession) {}

    private final ContextSettings settings;
    private final long timeoutNanos;
    private final Sessions clientSessions;
    private final Sessions serverSessions;
    private volatile @Nullable Epoch epoch;

    public ServerEpochs(ContextSettings settings, Duration timeout, Sessions clientSessions, Sessions serverSessions) {
        this.settings = settings;
        this.timeoutNanos = timeout.toNanos();
        this.clientSessions = clientSessions;
        this.serverSessions = serverSessions;
    }

    public SSLContext context(Generation generation) {
        Epoch now = epoch;
        return now != null && lasts(now, generation) ? now.context() : renew(generation);
    }

    private synchronized SSLContext renew(Generation generation) {
        Epoch now = epoch;
        if (now != null && lasts(now, generation)) {
            return now.context();
        }
        AtomicReference<@Nullable Long> firstSession = new AtomicReference<>();
        SSLContext context = generation.newContext(settings, () -> firstSession.compareAndSet(null, System.nanoTime()));
        // An engine whose side wasn't known may turn out to be a client.
        context.getClientSessionContext().setSessionTimeout(clientSessions.getSessionTimeout());
        serverSessions.moveTo(context.getServerSessionContext());
        epoch = new Epoch(generation, context, firstSession);
        return context;
    }

    private boolean lasts(Epoch now, Generation generation) {
        Long first = now.firstSession().get();
        return now.generation().equals(generation) && (first == null || System.nanoTime() - first < timeoutNanos);
    }
}
