package dev.jsse.internal.jvm;

import dev.jsse.internal.Setting;
import dev.jsse.internal.connection.ClientRoute;
import dev.jsse.internal.context.DefaultTlsContext;
import dev.jsse.internal.context.DefaultTlsSide;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import javax.net.ssl.X509KeyManager;
import org.jspecify.annotations.Nullable;

/**
 * One application's routes, while they apply to the JVM. Applications that share a JVM may close in any order, and the
 * newest is in force. A library's context asks for that one at each connection and keeps nothing of it, so it outlives
 * a restart of the application without holding on to its classes.
 */
public final class Installation implements AutoCloseable {

    /** A library's key manager. Routes are kept by this object, which they don't refer to, so they go when it does. */
    static final class OwnKeys {

        private final X509KeyManager manager;

        OwnKeys(X509KeyManager manager) {
            this.manager = new LibraryKeyManager(manager);
        }
    }

    private static final List<Installation> OPEN = new ArrayList<>();
    private static volatile @Nullable Installation inForce;

    private final ClientRoutes routes;
    private final Map<DefaultTlsContext, ClientRoute> withOurKeys = new ConcurrentHashMap<>();
    private final Map<OwnKeys, Map<DefaultTlsContext, ClientRoute>> withOwnKeys =
            Collections.synchronizedMap(new WeakHashMap<>());
    private boolean closed;

    private Installation(ClientRoutes routes) {
        this.routes = routes;
    }

    public static Installation open(ClientRoutes routes) {
        Installation installation = new Installation(routes);
        installation.resume();
        return installation;
    }

    /** The route of a library's connection, or null if it is passed on. */
    static @Nullable ClientRoute route(String host, int port, @Nullable OwnKeys keys) {
        Installation now = inForce;
        return now == null ? null : now.choose(host, port, keys);
    }

    /** Puts this one in force, unless it is closed. */
    public void resume() {
        synchronized (OPEN) {
            if (!closed) {
                // First, since it throws if the JVM's own defaults don't load.
                JvmDefaults.route(true);
                OPEN.remove(this);
                OPEN.add(this);
                inForce = this;
                AllClientsProvider.putFirst();
            }
        }
    }

    /** Gets back ahead of a provider of TLS that was installed since, and changes nothing else. */
    public static void stayFirst() {
        synchronized (OPEN) {
            if (inForce != null) {
                AllClientsProvider.putFirst();
            }
        }
    }

    /** Gives way until {@link #resume()}. */
    public void suspend() {
        synchronized (OPEN) {
            if (OPEN.remove(this) && equals(inForce)) {
                inForce = OPEN.isEmpty() ? null : OPEN.get(OPEN.size() - 1);
                if (OPEN.isEmpty()) {
                    AllClientsProvider.remove();
                }
                JvmDefaults.route(!OPEN.isEmpty());
            }
        }
    }

    @Override
    public void close() {
        synchronized (OPEN) {
            closed = true;
            suspend();
        }
    }

    private @Nullable ClientRoute choose(String host, int port, @Nullable OwnKeys keys) {
        DefaultTlsContext context = routes.choose(host, port);
        if (context == null) {
            return null;
        }
        Map<DefaultTlsContext, ClientRoute> known =
                keys == null ? withOurKeys : withOwnKeys.computeIfAbsent(keys, unused -> new ConcurrentHashMap<>());
        return known.computeIfAbsent(context, unused -> newRoute(context, keys));
    }

    private ClientRoute newRoute(DefaultTlsContext context, @Nullable OwnKeys keys) {
        if (routes.isFallback(context)) {
            Setting hosts = context.settings().setting().child("hosts");
            context.reloader()
                    .failures()
                    .adviseOnUntrustedServers("All clients in the JVM use this context for every destination. If it is"
                            + " not meant for this one, list its own destinations in " + hosts
                            + ", and the others keep the JVM's trust.");
        }
        DefaultTlsSide side = context.clientView();
        return new ClientRoute(keys == null ? side.sslContext() : side.withKeys(keys.manager), side.policy());
    }
}
