package dev.jsse.internal;

import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.net.SocketTimeoutException;
import java.net.URLConnection;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/**
 * One HTTP fetch, with a limit on the size of the body and one deadline for everything from the DNS lookup to the last
 * byte. A socket's timeouts start anew with each byte, so the exchange runs on a thread of its own while the caller
 * keeps the time.
 */
public final class HttpFetch {

    /** The body is past the limit. */
    public static final class TooLargeException extends IOException {

        private static final long serialVersionUID = 1;

        private TooLargeException(int limit) {
            super("The answer is longer than " + (limit >= 1 << 20 ? (limit >> 20) + " MiB" : (limit >> 10) + " KiB"));
        }
    }

    private static final DaemonThreads THREADS = new DaemonThreads("jsse-fetch");

    private final Duration timeout;
    private final int mostBytes;
    private volatile AutoCloseable connection = () -> {};
    private volatile boolean abandoned;

    public HttpFetch(Duration timeout, int mostBytes) {
        this.timeout = timeout;
        this.mostBytes = mostBytes;
    }

    /** Waits through an interrupt, which must not make a check of revocation fail softly. */
    public <T> T run(Callable<T> exchange) throws IOException {
        return run(exchange, false);
    }

    public <T> T runInterruptibly(Callable<T> exchange) throws IOException {
        return run(exchange, true);
    }

    /** Names the exchange's current connection, which is closed if the fetch fails. */
    public void closeOnFailure(AutoCloseable current) throws IOException {
        connection = current;
        if (abandoned) {
            close();
            throw new InterruptedIOException();
        }
    }

    /** The whole body. One that is announced as too large is not read. */
    public byte[] read(URLConnection source) throws IOException {
        try (InputStream in = source.getInputStream()) {
            long announced = source.getContentLengthLong();
            if (announced > mostBytes) {
                throw new TooLargeException(mostBytes);
            }
            byte[] body = read(in);
            if (body.length < announced) {
                throw new EOFException("The answer was cut short");
            }
            return body;
        }
    }

    public byte[] read(InputStream in) throws IOException {
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        byte[] buffer = new byte[8192];
        for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
            body.write(buffer, 0, count);
            if (body.size() > mostBytes) {
                throw new TooLargeException(mostBytes);
            }
            if (abandoned) {
                throw new InterruptedIOException();
            }
        }
        return body.toByteArray();
    }

    private <T> T run(Callable<T> exchange, boolean interruptible) throws IOException {
        long deadline = System.nanoTime() + timeout.toNanos();
        FutureTask<T> task = new FutureTask<>(exchange);
        Thread worker = THREADS.newThread(task);
        // A URL's handler may need the application's classes.
        worker.setContextClassLoader(Thread.currentThread().getContextClassLoader());
        worker.start();
        boolean interrupted = false;
        try {
            while (!(interrupted && interruptible)) {
                try {
                    return task.get(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
                } catch (InterruptedException e) {
                    interrupted = true;
                }
            }
            abandon(task);
            throw new InterruptedIOException();
        } catch (TimeoutException e) {
            abandon(task);
            throw new SocketTimeoutException("No whole answer came in " + timeout.toSeconds() + " seconds");
        } catch (ExecutionException e) {
            abandon(task);
            if (e.getCause() instanceof RuntimeException unchecked) {
                throw unchecked;
            }
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof IOException cause ? cause : new IOException(e.getCause());
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    private void abandon(FutureTask<?> task) {
        abandoned = true;
        task.cancel(true);
        // Closing may wait for a read to return.
        THREADS.newThread(this::close).start();
    }

    private void close() {
        try {
            connection.close();
        } catch (Exception e) {
            // The caller has the failure that matters.
        }
    }
}
