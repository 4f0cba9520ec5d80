package dev.jsse.spring.boot.internal.audit;

import dev.jsse.internal.DaemonThreads;
import dev.jsse.internal.handshake.HandshakeObservers.Outcome;
import dev.jsse.spring.boot.internal.audit.Correlator.Accepted;
import dev.jsse.spring.boot.internal.audit.Correlator.Handshake;
import dev.jsse.spring.boot.internal.audit.Correlator.Write;
import dev.jsse.spring.boot.internal.audit.SocketTable.Address;
import java.lang.System.Logger.Level;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import jdk.jfr.Category;
import jdk.jfr.Enabled;
import jdk.jfr.Event;
import jdk.jfr.Name;
import jdk.jfr.StackTrace;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordedFrame;
import jdk.jfr.consumer.RecordedStackTrace;
import jdk.jfr.consumer.RecordedThread;
import jdk.jfr.consumer.RecordingStream;
import org.jspecify.annotations.Nullable;

/** Streams writes and handshakes from Flight Recorder. No other class needs the module {@code jdk.jfr}. */
final class FlightRecording implements AutoCloseable {

    private static final String WRITE = "jdk.SocketWrite";
    private static final String JDK_HANDSHAKE = "jdk.TLSHandshake";
    private static final String CONTEXT_HANDSHAKE = "dev.jsse.Handshake";
    private static final String MARK = "dev.jsse.AuditMark";
    private static final Duration MARK_TIMEOUT = Duration.ofSeconds(30);
    private static final long MOST_BYTES = 64L << 20;

    /** A client handshake of ours goes through the recording too, to take its place among the writes. */
    @Name(CONTEXT_HANDSHAKE)
    @Category("TLS audit")
    @Enabled(false)
    static final class ContextHandshake extends Event {
        long audit;

        @Nullable
        String host;

        int port;

        @Nullable
        String address;

        int remotePort;
        int localPort;
        boolean layered;
    }

    @Name(MARK)
    @Category("TLS audit")
    @Enabled(false)
    @StackTrace(false)
    static final class Mark extends Event {
        long number;
    }

    /** Numbers the audits and their marks, because every stream of the JVM gets the events of all audits. */
    private static final AtomicLong IDS = new AtomicLong();

    private final long id = IDS.incrementAndGet();
    private final Correlator correlator;
    private final BlockingQueue<Instant> reached = new LinkedBlockingQueue<>();
    private final RecordingStream stream = new RecordingStream();

    /** Events with equal stacks share one object, so each is read once between two marks. */
    private final IdentityHashMap<@Nullable RecordedStackTrace, CallStack> stacks = new IdentityHashMap<>();

    private volatile long lastMark;
    private volatile boolean running = true;

    FlightRecording(Correlator correlator) {
        this.correlator = correlator;
        stream.setMaxSize(MOST_BYTES);
        stream.setMaxAge(Duration.ofMinutes(1));
        stream.enable(WRITE).withoutThreshold().withStackTrace().with("throttle", "off");
        stream.enable(JDK_HANDSHAKE).withStackTrace();
        stream.enable(ContextHandshake.class).withStackTrace();
        stream.enable(Mark.class);
        stream.onEvent(WRITE, this::onWrite);
        stream.onEvent(JDK_HANDSHAKE, this::onJdkHandshake);
        stream.onEvent(CONTEXT_HANDSHAKE, this::onContextHandshake);
        stream.onEvent(MARK, this::onMark);
        stream.onClose(() -> {
            running = false;
            reached.add(Instant.MIN); // Wakes a poll that waits.
        });
        stream.onError(failure -> ConnectionTable.LOG.log(Level.DEBUG, "An event could not be audited", failure));
        // The stream's thread is a daemon only if its creator is, and must not keep the JVM alive.
        ThreadFactory daemons = new DaemonThreads("jsse-audit-start");
        CompletableFuture.runAsync(
                        stream::startAsync, work -> daemons.newThread(work).start())
                .join();
    }

    /** False once the recording has ended, which anyone can make it do, as with {@code jcmd JFR.stop}. */
    boolean isRunning() {
        return running;
    }

    void add(Outcome outcome) {
        ContextHandshake event = new ContextHandshake();
        InetSocketAddress local = outcome.local();
        Address remote = Address.of(outcome.remote());
        event.audit = id;
        event.host = outcome.host();
        event.port = outcome.port();
        event.address = remote == null ? null : remote.ip();
        event.remotePort = remote == null ? 0 : remote.port();
        event.localPort = local == null ? 0 : local.getPort();
        event.layered = outcome.layered();
        event.commit();
    }

    void mark() {
        Mark mark = new Mark();
        mark.number = IDS.incrementAndGet();
        lastMark = mark.number;
        reached.clear();
        mark.commit();
    }

    /** Waits until all events before the last mark have been passed on. Returns its time, or null if it is lost. */
    @Nullable
    Instant awaitMark() throws InterruptedException {
        Instant time = running ? reached.poll(MARK_TIMEOUT.toSeconds(), TimeUnit.SECONDS) : null;
        return running ? time : null;
    }

    private void onMark(RecordedEvent event) {
        stacks.clear();
        if (event.getLong("number") == lastMark) {
            reached.add(event.getStartTime());
        }
    }

    private void onWrite(RecordedEvent event) {
        CallStack stack = stack(event);
        // Most writes are a secured server's answers, which add nothing to its handshakes.
        if ((stack.server() && !stack.plain()) || event.getInt("port") <= 0 || event.getLong("bytesWritten") == 0) {
            return;
        }
        Address remote = Address.of(event.getString("address"), event.getInt("port"));
        String host = event.getString("host");
        String name = host == null || host.isEmpty() || host.contains(":") ? remote.text() : host;
        correlator.write(new Write(event.getEndTime(), thread(event), name, remote, stack));
    }

    private void onJdkHandshake(RecordedEvent event) {
        CallStack stack = stack(event);
        if (stack.ours()) {
            return;
        }
        // The event does not name the side, but the method that reports it takes that side's state.
        boolean server = event.getStackTrace().getFrames().stream()
                .limit(3)
                .anyMatch(frame -> frame.getMethod().getDescriptor().contains("ServerHandshakeContext"));
        String host = event.getString("peerHost");
        int port = event.getInt("peerPort");
        Sighting.Tls tls =
                new Sighting.Tls(null, event.getString("protocolVersion"), event.getString("cipherSuite"), null);
        if (server) {
            correlator.accepted(new Accepted(event.getEndTime(), host, port, tls));
        } else {
            correlator.handshake(
                    new Handshake(event.getEndTime(), thread(event), host, port, null, 0, tls, true, stack));
        }
    }

    private void onContextHandshake(RecordedEvent event) {
        if (event.getLong("audit") == id) {
            String address = event.getString("address");
            correlator.handshake(new Handshake(
                    event.getEndTime(),
                    thread(event),
                    event.getString("host"),
                    event.getInt("port"),
                    address == null ? null : new Address(address, event.getInt("remotePort")),
                    event.getInt("localPort"),
                    null,
                    event.getBoolean("layered"),
                    stack(event)));
        }
    }

    private CallStack stack(RecordedEvent event) {
        return stacks.computeIfAbsent(event.getStackTrace(), trace -> {
            List<RecordedFrame> frames = trace == null ? List.of() : trace.getFrames();
            return CallStack.of(frames.stream()
                    .map(frame -> frame.getMethod().getType().getName())
                    .toList());
        });
    }

    private static long thread(RecordedEvent event) {
        RecordedThread thread = event.getThread();
        return thread == null ? 0 : thread.getJavaThreadId();
    }

    @Override
    public void close() {
        stream.close();
    }
}
