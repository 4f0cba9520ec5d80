package dev.jsse.internal.handshake;

import dev.jsse.PeerRefusedException;
import dev.jsse.internal.Text;
import dev.jsse.internal.identity.KeyChoices;
import dev.jsse.internal.material.Identity;
import dev.jsse.internal.policy.Policy;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketAddress;
import java.nio.ByteBuffer;
import java.security.Principal;
import java.util.List;
import java.util.function.Supplier;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;
import org.jspecify.annotations.Nullable;

/**
 * Tracks the first handshake of one connection, and reports it once if it fails. Until then it only takes notes, and
 * after a good handshake it drops them. It calls nothing outside while it holds its lock.
 */
public final class HandshakeTracker implements KeyChoices.Observer, PendingHandshakes.Handshake {

    /** What is asked of a connection once it has failed. Engines and sockets have the two getters. */
    public interface Connection {

        boolean getUseClientMode();

        /** See {@link HandshakeTracker#address}. */
        default @Nullable String peer() {
            return peerAddress(this);
        }

        /** Null where they are the policy's. */
        default @Nullable SSLParameters getSSLParameters() {
            return null;
        }

        /** The policy of its present mode, or null where that is the one of its trackers. */
        default @Nullable Policy policy() {
            return null;
        }

        /** Frees what a native provider holds for it. */
        default void release() {}
    }

    /** A connection that we did not make. Its parameters are taken to be the policy's. */
    public record ForeignConnection(
            boolean getUseClientMode, @Nullable String peer) implements Connection {}

    /** See {@link HandshakeTracker#enter}. */
    public static final class Scope implements AutoCloseable {

        private final KeyChoices.@Nullable Observer before;

        private Scope(HandshakeTracker tracker) {
            before = KeyChoices.observe(tracker);
        }

        @Override
        public void close() {
            KeyChoices.observe(before);
        }
    }

    private enum State {
        RUNNING,
        /** Under TLS 1.3 a client finishes before the server has verified its certificate, so this may still fail. */
        FINISHED,
        FAILED
    }

    private final HandshakeTrackers trackers;

    /** Set while the connection is made, before another thread can have it. */
    private @Nullable Connection connection;

    private volatile State state = State.RUNNING;

    private volatile @Nullable Supplier<@Nullable String> peer;
    private volatile HandshakeObservers.@Nullable Channel channel;
    private volatile @Nullable PeerRefusedException refusal;
    private volatile FailureEvidence.@Nullable KeyRequest keyRequest;
    private volatile int layeredPort;
    private volatile boolean started;
    private volatile boolean recording;
    private volatile boolean sawCertificate;

    /** We are a client that presented a certificate that is out of date, and the server has sent no data since. */
    private volatile boolean expectsRefusal;

    /** It was reported as overdue. If the connection then ends, that is the same failure. */
    private volatile boolean reportedOverdue;

    private ReceivedBytes received = new ReceivedBytes();
    private long consumed;

    HandshakeTracker(HandshakeTrackers trackers) {
        this.trackers = trackers;
    }

    /** A host and port as the log shows them. The host may come from a reverse look-up, and so from the peer. */
    public static @Nullable String address(@Nullable String host, int port) {
        if (host == null || host.isEmpty()) {
            return null;
        }
        String safe = Text.printable(host.contains(":") && !host.startsWith("[") ? "[" + host + "]" : host);
        return port > 0 ? safe + ":" + port : safe;
    }

    public static @Nullable String address(@Nullable SocketAddress remote) {
        return remote instanceof InetSocketAddress inet ? address(inet.getHostString(), inet.getPort()) : null;
    }

    /** The address of an engine's or a socket's peer. */
    public static @Nullable String peerAddress(@Nullable Object engineOrSocket) {
        if (engineOrSocket instanceof SSLEngine engine) {
            return address(engine.getPeerHost(), engine.getPeerPort());
        }
        return engineOrSocket instanceof Socket socket ? address(socket.getRemoteSocketAddress()) : null;
    }

    /** Tells the handshake that is running on this thread, if there is one, why its peer is refused. */
    public static void refused(PeerRefusedException refusal) {
        if (KeyChoices.observer() instanceof HandshakeTracker tracker) {
            tracker.refusal = refusal;
        }
    }

    /** Until the scope is closed, our managers find this tracker when the provider calls them on this thread. */
    public Scope enter() {
        return new Scope(this);
    }

    public <T> T call(Supplier<T> work) {
        Scope scope = enter();
        try (scope) {
            return work.get();
        }
    }

    public void run(Runnable work) {
        Scope scope = enter();
        try (scope) {
            work.run();
        }
    }

    boolean awaits(HandshakeTrackers owner) {
        return connection == null && trackers.equals(owner);
    }

    public boolean hasConnection() {
        return connection != null;
    }

    public void attach(Connection attached) {
        connection = attached;
    }

    /** For a library that knows the peer's address, and does not tell its engine. It is asked only on failure. */
    public void findPeerWith(Supplier<@Nullable String> finder) {
        peer = finder;
    }

    /** For a library that knows both ends of its engine's connection. */
    public void runsOn(HandshakeObservers.Channel known) {
        channel = known;
    }

    /** For a socket on top of another, whose session has the port of the proxy if there is one. */
    public void leadsTo(int port) {
        layeredPort = port;
    }

    private void tellObservers(boolean finished) {
        if (HandshakeObservers.isActive()) {
            HandshakeObservers.report(
                    trackers.contextName(), channel != null ? channel : connection, finished, layeredPort);
        }
    }

    public boolean isRunning() {
        return state == State.RUNNING;
    }

    /** Notes the next bytes from the peer. The buffer's position stays. */
    public synchronized void received(ByteBuffer bytes) {
        if (isRunning()) {
            received.add(bytes, 0);
        }
    }

    /** As {@link #received}, for an engine's source, which begins with whatever it has not {@link #consumed} yet. */
    public synchronized void offered(ByteBuffer source) {
        if (isRunning() && consumed <= received.length()) {
            received.add(source, (int) (received.length() - consumed));
        }
    }

    public synchronized void consumed(int count) {
        consumed += count;
    }

    /** The client's hello, once all of it is here. */
    public synchronized @Nullable ClientHello hello() {
        return received.hello();
    }

    /** Whether more bytes could still complete a hello. */
    public synchronized boolean mayGetHello() {
        return received.length() < ReceivedBytes.MOST_BYTES;
    }

    /** The bytes that the engine has consumed, for another that takes over. */
    public synchronized ByteBuffer replay() {
        return ByteBuffer.wrap(received.first((int) Math.min(consumed, ReceivedBytes.MOST_BYTES)));
    }

    /** Notes that our first message is on its way. A client that closes before that has not tried. */
    public void started() {
        if (!started) {
            started = true;
            if (isClient()) {
                trackers.pending().add(this);
                if (!isRunning()) {
                    trackers.pending().remove(this);
                }
            }
        }
    }

    private boolean isClient() {
        Connection attached = connection;
        return attached != null && attached.getUseClientMode();
    }

    /** Notes that a socket's bytes will be shown to {@link #received}. An engine's always are. */
    public void recordsBytes() {
        recording = true;
    }

    @Override
    public void peerCertificateReceived() {
        sawCertificate = true;
    }

    @Override
    public void asked(Principal @Nullable [] issuers, @Nullable Identity chosen) {
        FailureEvidence.KeyRequest before = keyRequest;
        if (isRunning() && (before == null || chosen != null)) {
            keyRequest = new FailureEvidence.KeyRequest(issuers == null ? List.of() : List.of(issuers), chosen);
        }
    }

    @Override
    public @Nullable List<String> offeredSuites() {
        ClientHello hello = hello();
        return hello == null ? null : hello.suites();
    }

    public void finished() {
        synchronized (this) {
            if (!isRunning()) {
                return;
            }
            state = State.FINISHED;
            received = new ReceivedBytes();
        }
        trackers.pending().remove(this);
        tellObservers(true);
        FailureEvidence.KeyRequest request = keyRequest;
        expectsRefusal = request != null && isClient() && request.outOfDate().isPresent();
    }

    /** Application data has come from the peer, which has therefore accepted us. */
    public void acceptedByPeer() {
        if (expectsRefusal) {
            expectsRefusal = false;
        }
    }

    /** Whether {@link #disconnected} would be a failure. */
    public boolean mayStillFail() {
        return isRunning() || expectsRefusal;
    }

    /**
     * The connection has ended, for a caller that also calls {@link #acceptedByPeer}. Under TLS 1.3 that may be all
     * that a client learns of a refusal, so it counts after the handshake too if our certificate is out of date.
     */
    public void disconnected(@Nullable Throwable failure) {
        end(failure, expectsRefusal);
    }

    /** The connection is closed. This is for a library that hides our engine inside one of its own. */
    public void release() {
        Connection closed = connection;
        if (closed != null) {
            closed.release();
        }
    }

    /** The connection is closing, which is a failure while the handshake runs. */
    public void closed() {
        if (isRunning()) {
            failed(null);
        }
    }

    /** The provider threw. After the handshake, that counts only if it is the server's verdict on our certificate. */
    public void failed(@Nullable Throwable failure) {
        end(failure, false);
    }

    /** The handshake stays tracked, since it may yet finish or fail for another reason. */
    @Override
    public void overdue(String when) {
        Connection waiting = connection;
        ReceivedBytes bytes = new ReceivedBytes();
        synchronized (this) {
            if (waiting == null || !isRunning()) {
                return;
            }
            reportedOverdue = true;
            bytes.add(ByteBuffer.wrap(received.first(ReceivedBytes.MOST_BYTES)), 0);
        }
        // A provider may hold the connection's lock while it waits, so it is not asked for its parameters.
        report(waiting, true, null, bytes, new ProviderMessages(null), when);
    }

    private void end(@Nullable Throwable failure, boolean refused) {
        Connection failed = connection;
        if (failed == null) {
            return;
        }
        boolean running;
        ReceivedBytes bytes;
        synchronized (this) {
            if (state == State.FAILED) {
                return;
            }
            running = isRunning();
            bytes = received;
            state = State.FAILED;
            received = new ReceivedBytes();
        }
        trackers.pending().remove(this);
        if (running && started) {
            tellObservers(false);
        }
        boolean client = failed.getUseClientMode();
        ProviderMessages messages = new ProviderMessages(failure);
        boolean reportable = running
                ? bytes.length() > 0
                        || refusal != null
                        || failure instanceof PeerRefusedException
                        || (client && (started || failure != null))
                : refused
                        || (client
                                && keyRequest != null
                                && messages.alert()
                                        .filter(HandshakeTracker::mayRefuseCertificate)
                                        .isPresent());
        if (reportable && !(reportedOverdue && messages.indicateEndedConnection())) {
            report(failed, client, failed.getSSLParameters(), bytes, messages, null);
        }
    }

    private void report(
            Connection failed,
            boolean client,
            @Nullable SSLParameters own,
            ReceivedBytes bytes,
            ProviderMessages messages,
            @Nullable String overdue) {
        Policy switched = failed.policy();
        Policy policy = switched != null ? switched : trackers.policy();
        SSLParameters parameters = own != null ? own : policy.parameters(true);
        FailureEvidence.Answer answer = bytes.length() > 0 || sawCertificate || keyRequest != null
                ? FailureEvidence.Answer.SOME
                : failed instanceof Socket && !recording
                        ? FailureEvidence.Answer.NO_CERTIFICATE
                        : FailureEvidence.Answer.NONE;
        trackers.report(
                peerOf(failed),
                policy,
                new FailureEvidence(client, parameters, bytes, messages, refusal, keyRequest, answer, overdue));
    }

    /** The connection was open, and is being ended. */
    public void trustWithdrawn(PeerRefusedException why) {
        Connection open = connection;
        if (open != null) {
            trackers.reportEnded(open.getUseClientMode(), peerOf(open), why);
        }
    }

    private @Nullable String peerOf(Connection attached) {
        Supplier<@Nullable String> finder = peer;
        String address = attached.peer();
        return address == null && finder != null ? finder.get() : address;
    }

    private static boolean mayRefuseCertificate(Alert alert) {
        return alert.isAboutCertificate()
                || alert == Alert.HANDSHAKE_FAILURE
                || alert == Alert.ACCESS_DENIED
                || alert == Alert.DECRYPT_ERROR;
    }
}
