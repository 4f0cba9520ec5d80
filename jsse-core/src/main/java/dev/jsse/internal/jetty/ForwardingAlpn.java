package dev.jsse.internal.jetty;

import dev.jsse.internal.connection.ForwardingEngine;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import javax.net.ssl.SSLEngine;
import org.eclipse.jetty.io.Connection;
import org.eclipse.jetty.io.ssl.ALPNProcessor;

/** Jetty picks its ALPN code by an engine's class. This passes ours on to the code for the provider's engine. */
public abstract class ForwardingAlpn implements ALPNProcessor {

    /** Jetty's service for servers. */
    public static final class ForServers extends ForwardingAlpn implements ALPNProcessor.Server {

        public ForServers() {
            super(ALPNProcessor.Server.class);
        }
    }

    /** Jetty's service for clients. */
    public static final class ForClients extends ForwardingAlpn implements ALPNProcessor.Client {

        public ForClients() {
            super(ALPNProcessor.Client.class);
        }
    }

    private static final int MOST_SERVICES = 32;

    private final Class<? extends ALPNProcessor> service;
    private volatile List<ALPNProcessor> others = List.of();

    ForwardingAlpn(Class<? extends ALPNProcessor> service) {
        this.service = service;
    }

    /** Throws if there is nothing to pass on to, so that Jetty says what it lacks just as it would without us. */
    @Override
    public void init() {
        List<ALPNProcessor> found = new ArrayList<>();
        IllegalStateException none = new IllegalStateException("Jetty has no ALPN code of its own on the class path");
        Iterator<? extends ALPNProcessor> services = ServiceLoader.load(service).iterator();
        // A service that can't be loaded is passed over, as Jetty does; the bound is for a loader that stays broken.
        for (int i = 0; i < MOST_SERVICES; i++) {
            try {
                if (!services.hasNext()) {
                    break;
                }
                ALPNProcessor other = services.next();
                if (!(other instanceof ForwardingAlpn)) {
                    other.init();
                    found.add(other);
                }
            } catch (RuntimeException | LinkageError | ServiceConfigurationError e) {
                none.addSuppressed(e);
            }
        }
        if (found.isEmpty()) {
            throw none;
        }
        others = List.copyOf(found);
    }

    @Override
    public boolean appliesTo(SSLEngine engine) {
        return engine instanceof ForwardingEngine && otherFor(engine).isPresent();
    }

    @Override
    public void configure(SSLEngine engine, Connection connection) {
        otherFor(engine).orElseThrow().configure(ForwardingEngine.provided(engine), connection);
    }

    private Optional<ALPNProcessor> otherFor(SSLEngine engine) {
        SSLEngine provided = ForwardingEngine.provided(engine);
        return others.stream()
                .filter(other -> other.appliesTo(provided))
                .findFirst()
                // Jetty's code for the JDK uses only the standard API, which Conscrypt and BCJSSE have too.
                .or(() -> others.stream()
                        .filter(other -> other.getClass().getSimpleName().startsWith("JDK9"))
                        .findFirst());
    }
}
