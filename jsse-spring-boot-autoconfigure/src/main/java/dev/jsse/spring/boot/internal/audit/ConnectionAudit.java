package dev.jsse.spring.boot.internal.audit;

import dev.jsse.TlsSide;
import dev.jsse.internal.Certificates;
import dev.jsse.internal.DaemonThreads;
import dev.jsse.internal.Text;
import dev.jsse.internal.context.DefaultTlsSide;
import dev.jsse.internal.handshake.HandshakeObservers;
import dev.jsse.internal.handshake.HandshakeObservers.Outcome;
import dev.jsse.spring.boot.TlsAudit;
import dev.jsse.spring.boot.TlsConnection;
import dev.jsse.spring.boot.TlsConnection.Direction;
import dev.jsse.spring.boot.TlsConnection.Protection;
import dev.jsse.spring.boot.internal.audit.Correlator.Handshake;
import java.io.IOException;
import java.lang.StackWalker.StackFrame;
import java.lang.System.Logger.Level;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.net.ssl.SSLPeerUnverifiedException;
import javax.net.ssl.SSLSession;
import org.jspecify.annotations.Nullable;

/**
 * Runs the audit. Each poll puts a mark into the recording and reads the socket table. When the mark comes out of the
 * recording, the {@link Correlator} has all evidence up to that moment, and judges it.
 */
public final class ConnectionAudit implements TlsAudit, AutoCloseable {

    private static final Duration SHORTEST_PAUSE = Duration.ofSeconds(1);
    private static final Duration LONGEST_PAUSE = Duration.ofSeconds(10);
    private static final long SETTLE_PAUSE_MILLIS = 50;
    private static final Duration SETTLE_TIMEOUT = Duration.ofSeconds(90);

    /** The pause after a poll is this many times what it took, since a busy host lists many sockets. */
    private static final int PAUSE_FACTOR = 100;

    private static final String NO_RECORDING = "Flight Recorder is not delivering events, so no connection is shown as"
            + " plain or other-tls, and one that closes between two polls is missed.";
    private static final String NO_SOCKETS = "The system does not list this process's sockets under /proc, so"
            + " connections on native transports and most inbound ones are missed unless a context protects them.";
    private static final String OVERLOADED = "There was more traffic than the audit could follow, so it missed some.";

    /** A poll has judged what happened before its time, except the evidence that must still wait. */
    private record Poll(Instant time, Instant oldestWaiting, long costNanos) {}

    private final ConnectionTable table;
    private final ListeningPorts listening;
    private final Correlator correlator;
    private final Path process;
    private final Set<String> limits = ConcurrentHashMap.newKeySet();

    /** Updates for the next poll, from threads that must not wait for the audit. */
    private final BlockingQueue<Runnable> deferred = new ArrayBlockingQueue<>(10 * ConnectionTable.MOST_ROWS);

    /** A stack walk is too slow for each handshake, so it is made once for a destination. */
    private final Map<String, String> callers = Collections.synchronizedMap(new RecentMap<>());

    /** Fair, so that a test gets its turn while polls take longer than their pause. */
    private final Lock polling = new ReentrantLock(true);

    private final Consumer<Outcome> observer = this::observe;
    private final CountDownLatch closed = new CountDownLatch(1);
    private final @Nullable FlightRecording recording;

    ConnectionAudit(AllowList allowList, Path process, Function<Correlator, FlightRecording> recorder) {
        this.table = new ConnectionTable(allowList);
        this.listening = new ListeningPorts(table);
        this.correlator = new Correlator(table, listening);
        this.process = process;
        this.recording = startRecording(recorder);
        HandshakeObservers.add(observer);
        new DaemonThreads("jsse-audit").newThread(this::pollUntilClosed).start();
    }

    private @Nullable FlightRecording startRecording(Function<Correlator, FlightRecording> recorder) {
        try {
            return recorder.apply(correlator);
        } catch (RuntimeException | LinkageError | InternalError e) {
            limit(NO_RECORDING, e);
            return null;
        }
    }

    /**
     * Names the port on which one of Boot's servers now listens, because its engines don't know it.
     *
     * @param side null unless a context secures it
     */
    public void declareServer(int port, @Nullable TlsSide side) {
        String context = side instanceof DefaultTlsSide ours ? ours.trackers().contextName() : null;
        defer(() -> listening.declare(port, context));
    }

    ConnectionTable table() {
        return table;
    }

    /** What the audit can't see on this JVM. */
    List<String> limits() {
        return limits.stream().sorted().toList();
    }

    private void limit(String text, @Nullable Throwable cause) {
        if (limits.add(text)) {
            ConnectionTable.LOG.log(
                    Level.WARNING,
                    "The TLS audit is incomplete. " + text + (cause == null ? "" : " Cause: " + Text.printable(cause)));
        }
    }

    /** Runs on the thread of the handshake, and so never waits for the audit's own work. */
    private void observe(Outcome outcome) {
        SSLSession session = outcome.session();
        InetSocketAddress local = outcome.local();
        InetSocketAddress remote = outcome.remote();
        if (session != null) {
            Sighting.Tls tls =
                    new Sighting.Tls(outcome.context(), session.getProtocol(), session.getCipherSuite(), peer(session));
            String host = outcome.host() != null ? outcome.host() : remote == null ? "*" : remote.getHostString();
            int port = outcome.port() > 0 ? outcome.port() : remote == null ? 0 : remote.getPort();
            if (outcome.client()) {
                String caller = callers.computeIfAbsent(host + ":" + port, absent -> caller());
                table.add(new Sighting(Direction.OUTBOUND, host, null, port, Protection.CONTEXT, tls, caller), 1);
            } else {
                int localPort = local == null ? 0 : local.getPort();
                String peerHost = outcome.host();
                defer(() -> listening.handshake(localPort, peerHost, port, tls));
            }
        }
        if (outcome.client() && recording != null && recording.isRunning()) {
            recording.add(outcome);
        } else if (outcome.client()) {
            Handshake handshake = Handshake.unrecorded(outcome);
            defer(() -> correlator.handshake(handshake));
        }
    }

    private void defer(Runnable update) {
        if (!deferred.offer(update)) {
            limit(OVERLOADED, null);
        }
    }

    private static @Nullable String caller() {
        List<String> classes = StackWalker.getInstance()
                .walk(frames -> frames.limit(64).map(StackFrame::getClassName).toList());
        return CallStack.of(classes).caller();
    }

    private static @Nullable String peer(SSLSession session) {
        try {
            X509Certificate leaf = (X509Certificate) session.getPeerCertificates()[0];
            String subject = leaf.getSubjectX500Principal().getName();
            return subject.isEmpty() ? String.join(", ", Certificates.allNames(leaf)) : subject;
        } catch (SSLPeerUnverifiedException anonymous) {
            return null;
        }
    }

    private void pollUntilClosed() {
        try {
            long next;
            do {
                next = System.nanoTime() + pollInBackground();
            } while (!closed.await(next - System.nanoTime(), TimeUnit.NANOSECONDS));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** Returns the nanoseconds from the start of this poll to the next. */
    private long pollInBackground() throws InterruptedException {
        try {
            long pause = Math.max(SHORTEST_PAUSE.toNanos(), PAUSE_FACTOR * poll().costNanos());
            return Math.min(pause, LONGEST_PAUSE.toNanos());
        } catch (RuntimeException e) {
            ConnectionTable.LOG.log(Level.DEBUG, "A poll of the audit failed", e);
            return SHORTEST_PAUSE.toNanos();
        }
    }

    private Poll poll() throws InterruptedException {
        polling.lockInterruptibly();
        try {
            return collectAndJudge();
        } finally {
            polling.unlock();
        }
    }

    private Poll collectAndJudge() throws InterruptedException {
        // A later handshake may be on a port that these sockets don't show yet, so it waits for the next poll.
        List<Runnable> updates = new ArrayList<>();
        deferred.drainTo(updates);
        Instant now = Instant.now();
        if (recording != null) {
            recording.mark();
        }
        long start = System.nanoTime();
        SocketTable sockets = readSockets();
        long cost = System.nanoTime() - start;
        Instant reached = recording == null ? null : recording.awaitMark();
        if (closed.getCount() == 0) {
            return new Poll(now, Instant.MAX, cost);
        } else if (reached == null) {
            // Someone may have stopped the recording, and then the audit goes on with the sockets alone.
            limit(NO_RECORDING, null);
        } else {
            limits.remove(NO_RECORDING);
            now = reached;
        }
        Instant oldestWaiting = correlator.settle(sockets, updates, now);
        if (correlator.hasLostFlows()) {
            limit(OVERLOADED, null);
        }
        return new Poll(now, oldestWaiting, cost);
    }

    private SocketTable readSockets() {
        try {
            SocketTable sockets = SocketTable.read(process);
            limits.remove(NO_SOCKETS);
            return sockets;
        } catch (IOException | RuntimeException e) {
            limit(NO_SOCKETS, e);
            return SocketTable.UNKNOWN;
        }
    }

    /** Polls until all that happened before this call has been judged. */
    private void awaitSettled() {
        long end = System.nanoTime() + SETTLE_TIMEOUT.toNanos();
        try {
            Poll first = poll();
            Poll last = first;
            while (!last.oldestWaiting().isAfter(first.time())
                    && !closed.await(SETTLE_PAUSE_MILLIS, TimeUnit.MILLISECONDS)) {
                if (end - System.nanoTime() <= 0) {
                    throw new IllegalStateException("The TLS audit did not catch up in " + SETTLE_TIMEOUT);
                }
                last = poll();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("Interrupted while waiting for the TLS audit", e);
        }
    }

    @Override
    public List<TlsConnection> connections() {
        awaitSettled();
        return table.rows();
    }

    @Override
    public List<TlsConnection> violations() {
        return connections().stream().filter(row -> !row.allowed()).toList();
    }

    @Override
    public void assertNoViolations() {
        List<TlsConnection> violations = violations();
        if (!violations.isEmpty()) {
            throw new AssertionError(Stream.concat(violations.stream().map(Fixes::describe), limits().stream())
                    .collect(Collectors.joining("\n  ", "These connections were not on a TLS context:\n  ", "")));
        }
    }

    @Override
    public void close() {
        HandshakeObservers.remove(observer);
        closed.countDown();
        if (recording != null) {
            recording.close();
        }
    }
}
