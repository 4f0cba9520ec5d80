package dev.jsse;

import dev.jsse.internal.jvm.ClientRoutes;
import dev.jsse.internal.jvm.Installation;
import java.util.List;

/**
 * Gives a context to every client in the JVM that starts TLS with the JVM's defaults, whichever library it is in.
 *
 * <pre>{@code
 * try (TlsContext tls = parameters.open(); AllClients clients = AllClients.install(tls)) {
 *     ...
 * }
 * }</pre>
 *
 * <p>It works through a JCA provider, so it affects the whole JVM. It never changes a server, a client that has trust
 * of its own, or a context from a named provider, and it never turns TLS on. Install it before the clients are made:
 * it can't reach an {@code SSLContext} that exists already.
 */
public final class AllClients implements AutoCloseable {

    private final Installation installation;

    private AllClients(Installation installation) {
        this.installation = installation;
    }

    /**
     * Installs the provider. Each connection gets the context whose {@link SSLContextParameters#setHosts hosts} fit its
     * destination best. If several installations are open, the newest is in force.
     *
     * @param context the context for its hosts or, if it lists none, for every destination that no other context lists
     * @param others more contexts, each for its hosts alone
     * @return the installation, which does not own the contexts
     * @throws TlsConfigurationException if one of the others lists no hosts, or two contexts have the same entry
     */
    public static AllClients install(TlsContext context, TlsContext... others) {
        return new AllClients(Installation.open(ClientRoutes.of(context, List.of(others))));
    }

    /** Gives new connections what they would have had without this installation. Open connections stay as they are. */
    @Override
    public void close() {
        installation.close();
    }
}
