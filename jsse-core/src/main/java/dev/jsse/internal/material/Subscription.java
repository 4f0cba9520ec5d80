package dev.jsse.internal.material;

import dev.jsse.CertificateMaterial;
import dev.jsse.CertificateSource;
import dev.jsse.TlsConfigurationException;
import dev.jsse.internal.Text;
import dev.jsse.internal.Warnings;
import dev.jsse.internal.settings.SourceSettings;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** One context's subscription to one source. The source's code runs only on threads of this subscription. */
final class Subscription implements CertificateSource.Subscriber {

    private static final long CLOSE_MILLIS = 2000;
    private static final int MAX_CAUSES = 4;

    /** The last material of a source, and the failure that it has reported since. */
    record State(CertificateMaterial material, @Nullable String failure) {}

    private final SourceSettings settings;
    private final Runnable onChange;
    private final CountDownLatch started = new CountDownLatch(1);
    private @Nullable CertificateMaterial material;
    private @Nullable String failure;
    private @Nullable TlsConfigurationException startFailure;
    private @Nullable Thread subscribing;
    private @Nullable AutoCloseable handle;
    private boolean closed;

    Subscription(SourceSettings settings, Runnable onChange) {
        this.settings = settings;
        this.onChange = onChange;
    }

    SourceSettings settings() {
        return settings;
    }

    synchronized void start() {
        subscribing = run(this::subscribe);
    }

    private void subscribe() {
        AutoCloseable opened = null;
        try {
            opened = settings.source().subscribe(this);
        } catch (Throwable e) {
            synchronized (this) {
                startFailure = e instanceof TlsConfigurationException ours
                        ? ours
                        : settings.setting()
                                .error(
                                        settings.subject() + " failed to start: " + describe(e) + ".",
                                        "Correct the source.",
                                        e);
            }
            report(e);
            started.countDown();
        }
        synchronized (this) {
            subscribing = null;
            if (!closed) {
                handle = opened;
                return;
            }
        }
        Thread.interrupted();
        closeQuietly(opened);
    }

    /** Waits for the first material until a deadline of {@link System#nanoTime()}. */
    CertificateMaterial awaitFirst(long deadline, Duration timeout) {
        boolean inTime;
        try {
            inTime = started.await(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw settings.setting().error(settings.subject() + " was awaited until an interrupt.", "Start again.", e);
        }
        synchronized (this) {
            if (startFailure != null) {
                throw startFailure;
            }
            if (!inTime || material == null) {
                throw settings.setting()
                        .error(
                                settings.subject() + " gave no certificates within " + timeout.toMillis() / 1000.0
                                        + " seconds" + (failure == null ? "." : ": " + failure + "."),
                                "Check that it is running, or raise "
                                        + settings.setting().spell("sourceTimeout") + ".");
            }
            return material;
        }
    }

    synchronized State state() {
        return new State(Objects.requireNonNullElse(material, CertificateMaterial.empty()), failure);
    }

    @Override
    public void update(CertificateMaterial next) {
        synchronized (this) {
            if (closed) {
                return;
            }
            material = Objects.requireNonNull(next, "material");
            failure = null;
        }
        started.countDown();
        onChange.run();
    }

    @Override
    public void failed(Exception reason) {
        report(reason);
    }

    private void report(Throwable reason) {
        String text = describe(reason);
        synchronized (this) {
            if (closed) {
                return;
            }
            failure = text;
        }
        onChange.run();
    }

    void close() {
        AutoCloseable open;
        Thread closing;
        synchronized (this) {
            closed = true;
            open = handle;
            handle = null;
            closing = subscribing;
        }
        if (open != null) {
            closing = run(() -> closeQuietly(open));
        } else if (closing != null) {
            closing.interrupt();
        }
        try {
            if (closing != null) {
                closing.join(CLOSE_MILLIS);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void closeQuietly(@Nullable AutoCloseable open) {
        try {
            if (open != null) {
                open.close();
            }
        } catch (Exception e) {
            Warnings.logged().add(settings.setting(), settings.subject() + " failed to close: " + describe(e) + ".");
        }
    }

    /** The thread inherits the application's class loader, which the source may need. */
    private static Thread run(Runnable work) {
        Thread thread = new Thread(work, "jsse-source");
        thread.setDaemon(true);
        thread.start();
        return thread;
    }

    private static String describe(Throwable failure) {
        StringBuilder text = new StringBuilder();
        Throwable cause = failure;
        for (int i = 0; cause != null && i < MAX_CAUSES; i++, cause = cause.getCause()) {
            String message = Text.printable(Objects.requireNonNullElse(
                            cause.getMessage(), cause.getClass().getName()))
                    .replaceFirst("\\.$", "");
            if (text.indexOf(message) < 0) {
                text.append(text.isEmpty() ? "" : ": ").append(message);
            }
        }
        return text.toString();
    }
}
