package dev.jsse.internal.jvm;

import dev.jsse.TlsContext;
import dev.jsse.internal.context.DefaultTlsContext;
import dev.jsse.internal.settings.HostPattern;
import dev.jsse.internal.settings.HostTable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Which context each destination gets. */
public final class ClientRoutes {

    /** A context and its hosts. It may be loaded only when a connection first needs it, and fail then. */
    public static final class Target {

        private final List<HostPattern> hosts;
        private final Supplier<DefaultTlsContext> loader;
        private volatile @Nullable DefaultTlsContext loaded;

        public Target(List<HostPattern> hosts, Supplier<DefaultTlsContext> loader) {
            this.hosts = hosts;
            this.loader = loader;
        }

        public DefaultTlsContext context() {
            DefaultTlsContext context = loaded;
            return context != null ? context : load();
        }

        private synchronized DefaultTlsContext load() {
            DefaultTlsContext context = loaded;
            if (context == null) {
                context = loader.get();
                // Throws if the context can't be a client's.
                context.client();
                loaded = context;
            }
            return context;
        }
    }

    private final HostTable<Target> table = new HostTable<>();
    private final @Nullable Target fallback;

    /**
     * @param main the context for all other destinations too, if it lists no hosts. Null if it is not known yet
     * @param others those that list no hosts get no destination
     */
    public ClientRoutes(@Nullable Target main, List<Target> others) {
        List<Target> all = new ArrayList<>(others);
        if (main != null) {
            all.add(0, main);
        }
        all.forEach(target -> target.hosts.forEach(pattern -> table.put(pattern, target)));
        this.fallback = main != null && main.hosts.isEmpty() ? main : null;
    }

    /** For contexts that are loaded. Each of the others must list hosts. */
    public static ClientRoutes of(TlsContext main, List<? extends TlsContext> others) {
        List<Target> targets = new ArrayList<>();
        for (TlsContext other : others) {
            Target target = loaded(other);
            if (target.hosts.isEmpty()) {
                throw target.context()
                        .settings()
                        .setting()
                        .child("hosts")
                        .error(
                                "Only the first context may list no hosts: no connection would get this one.",
                                "List its destinations, or leave it out.");
            }
            targets.add(target);
        }
        return new ClientRoutes(loaded(main), targets);
    }

    private static Target loaded(TlsContext context) {
        if (!(context instanceof DefaultTlsContext ours)) {
            throw new IllegalArgumentException("The context must be one that SSLContextParameters has opened");
        }
        Target target = new Target(ours.settings().hosts(), () -> ours);
        target.load();
        return target;
    }

    /** Null for a destination that keeps the JVM's defaults. */
    public @Nullable DefaultTlsContext choose(String host, int port) {
        if (host.isEmpty()) {
            return null;
        }
        Target listed = table.find(host, port);
        Target target = listed != null ? listed : fallback;
        return target == null ? null : target.context();
    }

    /** Whether this context also gets the destinations that nothing lists. */
    boolean isFallback(DefaultTlsContext context) {
        return fallback != null && context.equals(fallback.loaded);
    }
}
