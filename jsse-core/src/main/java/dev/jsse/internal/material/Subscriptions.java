package dev.jsse.internal.material;

import dev.jsse.CertificateSource;
import dev.jsse.TlsConfigurationException;
import dev.jsse.internal.DaemonThreads;
import dev.jsse.internal.material.Subscription.State;
import dev.jsse.internal.settings.SourceSettings;
import dev.jsse.internal.settings.StoreSettings;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A context's subscriptions to its sources. Loads see an update only once it is {@linkplain #publish published}, which
 * happens between the reloads that updates cause. So a source that updates all the time can't starve them.
 */
public final class Subscriptions implements AutoCloseable {

    private final Map<CertificateSource, Subscription> bySource = new LinkedHashMap<>();
    private volatile Map<CertificateSource, State> published = Map.of();
    private volatile @Nullable Runnable onUpdate;

    Subscriptions() {}

    /** Subscribes to the sources among these stores, and waits for the first material of each. */
    public static Subscriptions open(List<StoreSettings> stores, Duration timeout) {
        Subscriptions all = new Subscriptions();
        for (StoreSettings store : stores) {
            SourceSettings source = store.source();
            if (source != null) {
                all.bySource.computeIfAbsent(source.source(), unused -> new Subscription(source, all::changed));
            }
        }
        try {
            long deadline = System.nanoTime() + timeout.toNanos();
            all.bySource.values().forEach(Subscription::start);
            Map<CertificateSource, State> first = new LinkedHashMap<>();
            all.bySource.forEach((source, subscription) ->
                    first.put(source, new State(subscription.awaitFirst(deadline, timeout), null)));
            all.published = first;
            return all;
        } catch (RuntimeException | Error e) {
            all.close();
            throw e;
        }
    }

    /** Runs the reload after each update, on a thread of this context that exists only while there is work. */
    public void follow(Runnable reload) {
        if (bySource.isEmpty()) {
            return;
        }
        // One waiting task is enough, since it will see all updates so far.
        Executor executor = new ThreadPoolExecutor(
                0,
                1,
                1,
                TimeUnit.SECONDS,
                new ArrayBlockingQueue<>(1),
                new DaemonThreads("jsse-source-reload"),
                new ThreadPoolExecutor.DiscardPolicy());
        onUpdate = () -> executor.execute(() -> {
            publish();
            reload.run();
        });
        changed();
    }

    private void changed() {
        Runnable task = onUpdate;
        if (task != null) {
            task.run();
        }
    }

    /** Lets loads see what the sources have sent so far. */
    public synchronized void publish() {
        Map<CertificateSource, State> states = new LinkedHashMap<>();
        bySource.forEach((source, subscription) -> states.put(source, subscription.state()));
        published = states;
    }

    Map<CertificateSource, State> published() {
        return published;
    }

    /** The failures that the sources had reported when these states were published. */
    List<TlsConfigurationException> failures(Map<CertificateSource, State> states) {
        return states.entrySet().stream()
                .filter(state -> state.getValue().failure() != null)
                .map(state -> {
                    SourceSettings source =
                            Objects.requireNonNull(bySource.get(state.getKey())).settings();
                    return source.setting()
                            .error(
                                    source.subject() + " has failed: "
                                            + state.getValue().failure() + ".",
                                    "Restore it before its certificates expire.");
                })
                .toList();
    }

    /** Whether this source has reported a failure since its last update. */
    public boolean isFailing(SourceSettings source) {
        return Objects.requireNonNull(bySource.get(source.source())).state().failure() != null;
    }

    /** False for a source that the context inherits, to which its parent subscribes. */
    public boolean has(SourceSettings source) {
        return bySource.containsKey(source.source());
    }

    @Override
    public void close() {
        onUpdate = null;
        bySource.values().forEach(Subscription::close);
    }
}
