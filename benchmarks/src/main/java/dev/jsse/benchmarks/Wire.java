package dev.jsse.benchmarks;

import dev.jsse.internal.connection.ForwardingEngine;
import java.nio.ByteBuffer;
import java.security.cert.CertificateException;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLEngineResult.HandshakeStatus;
import javax.net.ssl.SSLException;
import org.conscrypt.Conscrypt;

/** Joins two engines in memory, and times one of them. */
final class Wire {

    private static final int BUFFER = 64 * 1024;
    private static final int MOST_FLIGHTS = 10;

    private final ByteBuffer toTimed = ByteBuffer.allocate(BUFFER);
    private final ByteBuffer toPeer = ByteBuffer.allocate(BUFFER);
    private final ByteBuffer received = ByteBuffer.allocate(BUFFER);
    private final ByteBuffer nothing = ByteBuffer.allocate(0);
    private long handshakeTime;

    /** Runs until the session tickets have arrived too. Returns the CPU time of the first engine. */
    long handshake(SSLEngine timed, SSLEngine peer) throws SSLException {
        peer.beginHandshake();
        handshakeTime = 0;
        for (int flight = 0; flight < MOST_FLIGHTS; flight++) {
            advance(peer, toPeer, toTimed);
            if (flight > 0 && toTimed.position() == 0 && isDone(timed) && isDone(peer)) {
                return handshakeTime;
            }
            long start = Trial.CLOCK.getCurrentThreadCpuTime();
            if (flight == 0) {
                timed.beginHandshake();
            }
            try {
                advance(timed, toTimed, toPeer);
            } finally {
                handshakeTime += Trial.CLOCK.getCurrentThreadCpuTime() - start;
            }
        }
        throw new SSLException("The handshake stalled");
    }

    /** Returns the CPU time that the first engine took to refuse the peer's certificate. */
    long refusal(SSLEngine timed, SSLEngine peer) throws SSLException {
        try {
            handshake(timed, peer);
        } catch (SSLException e) {
            if (e.getCause() instanceof CertificateException) {
                return handshakeTime;
            }
            throw e;
        }
        throw new SSLException("The peer was admitted");
    }

    /** Has the peer send a record and the first engine send it back. Returns the CPU time of the first engine. */
    long echo(SSLEngine timed, SSLEngine peer, ByteBuffer data) throws SSLException {
        peer.wrap(data.clear(), toTimed);
        long start = Trial.CLOCK.getCurrentThreadCpuTime();
        timed.unwrap(toTimed.flip(), received.clear());
        timed.wrap(received.flip(), toPeer);
        long spent = Trial.CLOCK.getCurrentThreadCpuTime() - start;
        // BoringSSL sends its tickets with the first data.
        advance(peer, toPeer, toTimed.clear());
        if (received.position() != data.capacity()) {
            throw new SSLException("The record did not come back whole");
        }
        toTimed.clear();
        toPeer.clear();
        return spent;
    }

    /** Frees a native engine, which would otherwise hold its descriptors until it is collected. */
    void close(SSLEngine engine) throws SSLException {
        engine.closeOutbound();
        engine.wrap(nothing, received.clear());
        if (Conscrypt.isConscrypt(ForwardingEngine.provided(engine))) {
            engine.closeInbound();
        }
    }

    private void advance(SSLEngine engine, ByteBuffer in, ByteBuffer out) throws SSLException {
        in.flip();
        while (true) {
            HandshakeStatus status = engine.getHandshakeStatus();
            if (status == HandshakeStatus.NEED_TASK) {
                engine.getDelegatedTask().run();
            } else if (status == HandshakeStatus.NEED_WRAP) {
                engine.wrap(nothing, out);
            } else if (!in.hasRemaining() || engine.unwrap(in, received.clear()).bytesConsumed() == 0) {
                in.compact();
                return;
            }
        }
    }

    private static boolean isDone(SSLEngine engine) {
        return engine.getHandshakeStatus() == HandshakeStatus.NOT_HANDSHAKING;
    }
}
