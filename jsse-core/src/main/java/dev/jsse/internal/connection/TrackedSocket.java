package dev.jsse.internal.connection;

import dev.jsse.internal.handshake.HandshakeTracker;
import dev.jsse.internal.trust.SessionTrustManager;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.util.concurrent.locks.ReentrantLock;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLSession;
import javax.net.ssl.SSLSocket;
import org.jspecify.annotations.Nullable;

/**
 * A socket that tells a {@link HandshakeTracker} how its handshake goes. It starts the handshake itself wherever the
 * provider would, since a provider's {@code getSession} swallows the failure, and its {@code read} does not say which
 * it was. It passes data only while its peer is trusted.
 */
final class TrackedSocket extends PolicySocket implements HandshakeTracker.Connection {

    private final HandshakeTracker tracker;
    private final ConnectionTrust trust;
    private final ReentrantLock handshaking = new ReentrantLock();

    /** A handshake can go on after a time-out, so that is a failure only if the socket is then closed. */
    private volatile @Nullable InterruptedIOException timeout;

    TrackedSocket(
            SSLSocket socket,
            ConnectionPolicy policy,
            @Nullable String host,
            HandshakeTracker tracker,
            SessionTrustManager admissions) {
        super(socket, policy, host);
        this.tracker = tracker;
        this.trust = new ConnectionTrust(admissions, socket, tracker);
        tracker.attach(this);
    }

    @Override
    public void startHandshake() throws IOException {
        if (!handshakeIfNeeded()) {
            super.startHandshake();
        }
    }

    @Override
    public SSLSession getSession() {
        try {
            handshakeIfNeeded();
        } catch (IOException e) {
            // As the provider does: the socket is closed, and its session is an invalid one.
            try {
                close();
            } catch (IOException closing) {
                e.addSuppressed(closing);
            }
        }
        return super.getSession();
    }

    /** Whether the first handshake was still to be made. */
    private boolean handshakeIfNeeded() throws IOException {
        if (!tracker.isRunning() || !isConnected() || isClosed() || handshaking.isHeldByCurrentThread()) {
            return false;
        }
        HandshakeTracker.Scope scope = tracker.enter();
        handshaking.lock();
        try (scope) {
            if (!tracker.isRunning()) {
                // Another thread has made it. If that failed, the provider says so.
                return !isClosed();
            }
            tracker.started();
            super.startHandshake();
            tracker.finished();
            trust.check();
            return true;
        } catch (InterruptedIOException e) {
            timeout = e;
            throw e;
        } catch (IOException | RuntimeException e) {
            tracker.failed(e);
            throw e;
        } finally {
            handshaking.unlock();
        }
    }

    @Override
    @SuppressWarnings("UnsynchronizedOverridesSynchronized") // The wrapped socket does its own locking.
    public void close() throws IOException {
        // What a read throws from now on is our own doing, and no refusal.
        tracker.acceptedByPeer();
        try {
            super.close();
        } finally {
            InterruptedIOException last = timeout;
            if (last != null && tracker.isRunning()) {
                tracker.failed(last);
            }
        }
    }

    @Override
    public InputStream getInputStream() throws IOException {
        return new ArrayFilterInputStream(super.getInputStream()) {
            @Override
            public int read(byte[] bytes, int offset, int length) throws IOException {
                if (length > 0) {
                    handshakeIfNeeded();
                }
                try {
                    return afterRead(in.read(bytes, offset, length));
                } catch (IOException e) {
                    throw readFailed(e);
                }
            }

            @Override
            public long skip(long count) throws IOException {
                handshakeIfNeeded();
                long skipped = in.skip(count);
                checkTrust();
                return skipped;
            }

            @Override
            public void close() throws IOException {
                TrackedSocket.this.close();
            }
        };
    }

    @Override
    public OutputStream getOutputStream() throws IOException {
        OutputStream out = super.getOutputStream();
        return new OutputStream() {
            @Override
            public void write(int value) throws IOException {
                write(new byte[] {(byte) value}, 0, 1);
            }

            @Override
            public void write(byte[] bytes, int offset, int length) throws IOException {
                if (length > 0) {
                    handshakeIfNeeded();
                }
                checkTrust();
                try {
                    out.write(bytes, offset, length);
                } catch (IOException e) {
                    throw writeFailed(e);
                }
            }

            @Override
            public void flush() throws IOException {
                out.flush();
            }

            @Override
            public void close() throws IOException {
                TrackedSocket.this.close();
            }
        };
    }

    private void checkTrust() throws SSLException {
        if (!tracker.isRunning()) {
            trust.check();
        }
    }

    /** Trust is checked after a read, which may have waited since before a reload. */
    private int afterRead(int count) throws SSLException {
        if (count > 0) {
            trust.check();
            tracker.acceptedByPeer();
        } else if (count < 0 && tracker.mayStillFail() && !isClosed()) {
            tracker.disconnected(null);
        }
        return count;
    }

    /** A read may still bring the server's alert, so a write only counts where the cause is known without that. */
    private IOException writeFailed(IOException failure) {
        return !tracker.isRunning() && tracker.mayStillFail() ? readFailed(failure) : failure;
    }

    /** A server's verdict on our certificate comes with the first read under TLS 1.3. */
    private IOException readFailed(IOException failure) {
        if (!(failure instanceof InterruptedIOException)) {
            tracker.disconnected(failure);
        }
        return trust.explain(failure);
    }
}
