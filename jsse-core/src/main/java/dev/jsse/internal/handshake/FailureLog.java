package dev.jsse.internal.handshake;

import dev.jsse.HandshakeFailure;
import dev.jsse.HandshakeFailure.Reason;
import dev.jsse.HandshakeFailure.Side;
import dev.jsse.PeerRefusedException;
import dev.jsse.internal.LoggedWarnings;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Where one context's failed handshakes go: all to its listeners, the last few to memory, and some to the log. */
public final class FailureLog {

    private static final System.Logger LOG = LoggedWarnings.logger("dev.jsse.handshake");
    private static final int MOST_RECENT = 20;

    private final Consumer<HandshakeFailure> listeners;
    private final Deque<HandshakeFailure> recent = new ArrayDeque<>();
    private final RateLimit limit = new RateLimit(Duration.ofMinutes(1), this::logLeftOut);
    private final PendingHandshakes pending = new PendingHandshakes(Duration.ofSeconds(15));
    private volatile String context;
    private volatile String untrustedServerAdvice = "";

    public FailureLog(String context, Consumer<HandshakeFailure> listeners) {
        this.context = context;
        this.listeners = listeners;
    }

    /** Gives the context the name by which its users know it. */
    public void name(String name) {
        context = name;
    }

    String name() {
        return context;
    }

    /** Adds whole sentences to the fix of each server that no trusted CA vouches for. */
    public void adviseOnUntrustedServers(String advice) {
        untrustedServerAdvice = " " + advice;
    }

    /** The last failures, the newest first. */
    public List<HandshakeFailure> recent() {
        synchronized (recent) {
            return List.copyOf(recent);
        }
    }

    /** For a context that closes: reports the handshakes that are still waiting, and the count of what was left out. */
    public void flush() {
        pending.flush();
        limit.flush();
    }

    PendingHandshakes pending() {
        return pending;
    }

    void add(Side side, @Nullable String peer, FailureExplanation finding) {
        String advice = side == Side.CLIENT && finding.reason() == Reason.UNTRUSTED ? untrustedServerAdvice : "";
        HandshakeFailure failure = new HandshakeFailure(
                Instant.now(), context, side, peer, finding.reason(), finding.explanation(), finding.fix() + advice);
        if (LOG.isLoggable(Level.INFO)) {
            LOG.log(limit.admits(side + " " + finding.reason()) ? Level.INFO : Level.DEBUG, failure::toString);
        }
        synchronized (recent) {
            if (recent.size() == MOST_RECENT) {
                recent.removeLast();
            }
            recent.addFirst(failure);
        }
        listeners.accept(failure);
    }

    /** This is no failed handshake, so it goes only to the log. Listeners have heard of the refusal. */
    void ended(Side side, @Nullable String peer, PeerRefusedException refusal) {
        Reason reason = Reason.valueOf(refusal.getReason().name());
        LOG.log(
                limit.admits(side + " ended " + reason) ? Level.INFO : Level.DEBUG,
                () -> "TLS connection ended: context=" + context + " side=" + side
                        + (peer == null ? "" : " peer=" + peer) + " reason=" + reason
                        + ". Trust was withdrawn while it was open. " + refusal.getMessage());
    }

    private void logLeftOut(String counts) {
        LOG.log(Level.INFO, "Failed TLS handshakes left out of this log: context=" + context + ", " + counts + ".");
    }
}
