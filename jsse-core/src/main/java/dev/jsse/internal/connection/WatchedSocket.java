package dev.jsse.internal.connection;

import dev.jsse.internal.handshake.Watch;
import dev.jsse.internal.trust.Admissions;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.util.concurrent.locks.ReentrantLock;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSession;
import javax.net.ssl.SSLSocket;
import org.jspecify.annotations.Nullable;

/**
 * A socket that tells a {@link Watch} how its handshake goes. It starts the handshake itself wherever the provider
 * would, since a provider's {@code getSession} swallows the failure, and its {@code read} does not say which it was.
 * It passes data only while its peer is trusted.
 */
final class WatchedSocket extends ForwardingSocket implements Watch.Connection {

    private final Watch watch;
    private final ConnectionTrust trust;
    private final ReentrantLock handshaking = new ReentrantLock();

    /** A handshake can go on after a time-out, so that is a failure only if the socket is then closed. */
    private volatile @Nullable InterruptedIOException timeout;

    WatchedSocket(SSLSocket socket, Watch watch, Admissions admissions) {
        super(socket);
        this.watch = watch;
        this.trust = new ConnectionTrust(admissions, socket, watch);
        watch.follow(this);
    }

    @Override
    public void startHandshake() throws IOException {
        if (!shakeHandsIfDue()) {
            super.startHandshake();
        }
    }

    @Override
    public SSLSession getSession() {
        try {
            shakeHandsIfDue();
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
    private boolean shakeHandsIfDue() throws IOException {
        if (!watch.isRunning() || !isConnected() || isClosed() || handshaking.isHeldByCurrentThread()) {
            return false;
        }
        Watch.Scope scope = watch.enter();
        handshaking.lock();
        try (scope) {
            if (!watch.isRunning()) {
                // Another thread has made it. If that failed, the provider says so.
                return !isClosed();
            }
            watch.spoke();
            super.startHandshake();
            watch.finished();
            trust.check();
            return true;
        } catch (InterruptedIOException e) {
            timeout = e;
            throw e;
        } catch (IOException | RuntimeException e) {
            watch.failed(e);
            throw e;
        } finally {
            handshaking.unlock();
        }
    }

    @Override
    @SuppressWarnings("UnsynchronizedOverridesSynchronized") // The wrapped socket does its own locking.
    public void close() throws IOException {
        // What a read throws from now on is our own doing, and no refusal.
        watch.accepted();
        try {
            super.close();
        } finally {
            InterruptedIOException last = timeout;
            if (last != null && watch.isRunning()) {
                watch.failed(last);
            }
        }
    }

    @Override
    public InputStream getInputStream() throws IOException {
        return new FilterInputStream(super.getInputStream()) {
            @Override
            public int read() throws IOException {
                shakeHandsIfDue();
                try {
                    int value = in.read();
                    noteRead(value < 0 ? -1 : 1);
                    return value;
                } catch (IOException e) {
                    throw noted(e);
                }
            }

            @Override
            public int read(byte[] bytes, int offset, int length) throws IOException {
                if (length > 0) {
                    shakeHandsIfDue();
                }
                try {
                    return noteRead(in.read(bytes, offset, length));
                } catch (IOException e) {
                    throw noted(e);
                }
            }

            @Override
            public long skip(long count) throws IOException {
                shakeHandsIfDue();
                long skipped = in.skip(count);
                checkTrust();
                return skipped;
            }

            @Override
            public void close() throws IOException {
                WatchedSocket.this.close();
            }
        };
    }

    @Override
    public OutputStream getOutputStream() throws IOException {
        OutputStream out = super.getOutputStream();
        return new OutputStream() {
            @Override
            public void write(int value) throws IOException {
                shakeHandsIfDue();
                checkTrust();
                try {
                    out.write(value);
                } catch (IOException e) {
                    throw notedWrite(e);
                }
            }

            @Override
            public void write(byte[] bytes, int offset, int length) throws IOException {
                if (length > 0) {
                    shakeHandsIfDue();
                }
                checkTrust();
                try {
                    out.write(bytes, offset, length);
                } catch (IOException e) {
                    throw notedWrite(e);
                }
            }

            @Override
            public void flush() throws IOException {
                out.flush();
            }

            @Override
            public void close() throws IOException {
                WatchedSocket.this.close();
            }
        };
    }

    private void checkTrust() throws SSLException {
        if (!watch.isRunning()) {
            trust.check();
        }
    }

    /** Trust is checked after a read, which may have waited since before a reload. */
    private int noteRead(int count) throws SSLException {
        if (count > 0) {
            trust.check();
            watch.accepted();
        } else if (count < 0 && watch.isUndecided() && !isClosed()) {
            watch.hungUp(null);
        }
        return count;
    }

    /** A read may still bring the server's alert, so a write only counts where the cause is known without that. */
    private IOException notedWrite(IOException failure) {
        return !watch.isRunning() && watch.isUndecided() ? noted(failure) : failure;
    }

    /** A server's verdict on our certificate comes with the first read under TLS 1.3. */
    private IOException noted(IOException failure) {
        if (!(failure instanceof InterruptedIOException)) {
            watch.hungUp(failure);
        }
        return trust.explain(failure);
    }

    @Override
    public boolean isClient() {
        return getUseClientMode();
    }

    @Override
    public @Nullable String peer() {
        return Watch.address(getRemoteSocketAddress());
    }

    @Override
    public SSLParameters parameters() {
        return getSSLParameters();
    }
}
