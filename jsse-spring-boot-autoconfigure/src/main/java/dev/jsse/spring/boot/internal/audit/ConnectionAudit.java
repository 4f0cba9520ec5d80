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
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntSupplier;
import java.util.stream.Collectors;
import javax.net.ssl.SSLPeerUnverifiedException;
import javax.net.ssl.SSLSession;
import org.jspecify.annotations.Nullable;

/**
 * Runs the audit. Each poll reads the socket table and puts a mark into the recording. When the mark comes out of it,
 * the {@link Correlator} has all evidence up to that moment, and judges it.
 */
public final class ConnectionAudit implements TlsAudit, AutoCloseable {

    private static final Duration SHORTEST_PAUSE = Duration.ofSeconds(1);
    private static final Duration LONGEST_PAUSE = Duration.ofSeconds(10);
    private static final Duration MARK_TIMEOUT = Duration.ofSeconds(30);
    private static final Duration SETTLE_TIMEOUT = Duration.ofSeconds(90);

    /** The pause after a poll is this many times what it took, since a busy host lists many sockets. */
    private static final int PAUSE_FACTOR = 100;

    private static final String NO_RECORDING = "Flight Recorder is not delivering events, so no connection is shown as"
            + " plain or other-tls, and one that closes between two polls is missed.";
    private static final String NO_SOCKETS = "The system does not list this process's sockets under /proc, so"
            + " connections on native transports and most inbound ones are missed unless a context protects them.";
    private static final String OVERLOADED = "There was more traffic than the audit could follow, so it missed some.";

    private record Accepted(int localPort, @Nullable String host, int port, Sighting.Tls tls) {}

    private final ConnectionTable table;
    private final ListeningPorts listening;
    private final Correlator correlator;
    private final Path process;
    private final Set<String> limits = ConcurrentHashMap.newKeySet();
    private final Queue<Accepted> accepted = new ArrayBlockingQueue<>(10 * ConnectionTable.MOST_ROWS);

    /** A stack walk is too slow for each handshake, so it is made once for a destination. */
    private final Map<String, String> callers = new RecentMap<>();

    private final Consumer<Outcome> observer = this::observe;
    private final @Nullable FlightRecording recording;
    private final Thread poller = new DaemonThreads("jsse-audit").newThread(this::pollUntilClosed);

    // Guarded by this.
    private SocketTable sockets = SocketTable.UNKNOWN;
    private int acceptedBeforeSockets;
    private long begun;
    private long judged;
    private Instant judgedUntil = Instant.MIN;
    private Instant oldestWaiting = Instant.MIN;
    private int waiters;
    private boolean closed;

    ConnectionAudit(AllowList allowList, Path process, Function<Evidence, FlightRecording> recorder) {
        this.table = new ConnectionTable(allowList);
        this.listening = new ListeningPorts(table);
        this.correlator = new Correlator(table, listening);
        this.process = process;
        this.recording = startRecording(recorder);
        HandshakeObservers.add(observer);
        poller.start();
    }

    private @Nullable FlightRecording startRecording(Function<Evidence, FlightRecording> recorder) {
        try {
            return recorder.apply(new Sink());
        } catch (RuntimeException | LinkageError | InternalError e) {
            limit(NO_RECORDING, e);
            return null;
        }
    }

    /**
     * Names one of Boot's servers, because its engines don't know their port.
     *
     * @param side null unless a context secures it
     */
    public synchronized void declareServer(IntSupplier port, @Nullable TlsSide side) {
        listening.declare(new ListeningPorts.Server(
                port, side instanceof DefaultTlsSide ours ? ours.trackers().contextName() : null));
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
                String caller = caller(host + ":" + port);
                table.add(new Sighting(Direction.OUTBOUND, host, null, port, Protection.CONTEXT, tls, caller), 1);
            } else if (!accepted.offer(new Accepted(local == null ? 0 : local.getPort(), outcome.host(), port, tls))) {
                limit(OVERLOADED, null);
            }
        }
        if (outcome.client() && recording != null) {
            recording.add(outcome);
        } else if (outcome.client()) {
            new Sink()
                    .handshake(new Evidence.Handshake(
                            Instant.now(),
                            0,
                            true,
                            outcome.host(),
                            outcome.port(),
                            SocketTable.Address.of(remote),
                            local == null ? 0 : local.getPort(),
                            null,
                            false,
                            CallStack.of(List.of())));
        }
    }

    private @Nullable String caller(String destination) {
        synchronized (callers) {
            return callers.computeIfAbsent(
                    destination,
                    absent -> CallStack.of(StackWalker.getInstance()
                                    .walk(frames -> frames.limit(64)
                                            .map(StackWalker.StackFrame::getClassName)
                                            .toList()))
                            .caller());
        }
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
            for (long mark = nextMark(0); mark > 0; ) {
                long start = System.nanoTime();
                Instant now = Instant.now();
                if (recording == null) {
                    readSockets();
                } else {
                    recording.mark(mark, this::readSockets);
                }
                long cost = System.nanoTime() - start;
                awaitMark(mark, now);
                long pause = Math.min(Math.max(SHORTEST_PAUSE.toNanos(), PAUSE_FACTOR * cost), LONGEST_PAUSE.toNanos());
                mark = nextMark(start + pause - System.nanoTime());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** Pauses, but hardly at all while a test waits. Returns 0 once the audit is closed. */
    private synchronized long nextMark(long pauseNanos) throws InterruptedException {
        long end = System.nanoTime() + pauseNanos;
        while (!closed && end - System.nanoTime() > 0) {
            end = waiters > 0 ? Math.min(end, System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(50)) : end;
            TimeUnit.NANOSECONDS.timedWait(this, end - System.nanoTime());
        }
        return closed ? 0 : ++begun;
    }

    private void readSockets() {
        // A later handshake may be on a port that these sockets don't show yet, so it waits for the next poll.
        int earlier = accepted.size();
        SocketTable read = SocketTable.UNKNOWN;
        try {
            read = SocketTable.read(process);
            limits.remove(NO_SOCKETS);
        } catch (IOException | RuntimeException e) {
            limit(NO_SOCKETS, e);
        }
        synchronized (this) {
            sockets = read;
            acceptedBeforeSockets = earlier;
        }
    }

    /** Someone may have stopped the recording, and then the audit goes on with the sockets alone. */
    private synchronized void awaitMark(long mark, Instant now) throws InterruptedException {
        long end = System.nanoTime() + MARK_TIMEOUT.toNanos();
        while (recording != null && !closed && judged < mark && end - System.nanoTime() > 0) {
            TimeUnit.NANOSECONDS.timedWait(this, end - System.nanoTime());
        }
        if (!closed && judged < mark) {
            limit(NO_RECORDING, null);
            judge(mark, now);
        }
    }

    private synchronized void judge(long mark, Instant now) {
        if (mark <= judged || closed) {
            return;
        }
        try {
            listening.update(sockets, now);
            for (; acceptedBeforeSockets > 0; acceptedBeforeSockets--) {
                Accepted next = accepted.remove();
                listening.handshake(next.localPort(), next.host(), next.port(), next.tls());
            }
            oldestWaiting = correlator.settle(sockets, now);
            if (correlator.lost() > 0) {
                limit(OVERLOADED, null);
            }
        } finally {
            judged = mark;
            judgedUntil = now;
            notifyAll();
        }
    }

    private synchronized void awaitSettled() {
        long end = System.nanoTime() + SETTLE_TIMEOUT.toNanos();
        long mark = begun + 1;
        Instant called = null;
        waiters++;
        notifyAll();
        try {
            while (!closed && (called == null || !oldestWaiting.isAfter(called))) {
                if (end - System.nanoTime() <= 0) {
                    throw new IllegalStateException("The TLS audit did not catch up in " + SETTLE_TIMEOUT);
                }
                TimeUnit.NANOSECONDS.timedWait(this, end - System.nanoTime());
                called = called == null && judged >= mark ? judgedUntil : called;
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("Interrupted while waiting for the TLS audit", e);
        } finally {
            waiters--;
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
        List<String> lines = new ArrayList<>();
        violations().forEach(row -> lines.add(Fixes.describe(row)));
        if (!lines.isEmpty()) {
            lines.addAll(limits());
            throw new AssertionError(lines.stream()
                    .collect(Collectors.joining("\n  ", "These connections were not on a TLS context:\n  ", "")));
        }
    }

    @Override
    public void close() {
        HandshakeObservers.remove(observer);
        synchronized (this) {
            closed = true;
            notifyAll();
        }
        if (recording != null) {
            recording.close();
        }
    }

    private final class Sink implements Evidence {

        @Override
        public void write(Write write) {
            synchronized (ConnectionAudit.this) {
                correlator.write(write);
            }
        }

        @Override
        public void handshake(Handshake handshake) {
            synchronized (ConnectionAudit.this) {
                correlator.handshake(handshake);
            }
        }

        @Override
        public void reached(long mark, Instant time) {
            limits.remove(NO_RECORDING);
            judge(mark, time);
        }
    }
}
