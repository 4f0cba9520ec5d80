package dev.jsse.internal.connection;

import dev.jsse.ForwardingContextSpi;
import dev.jsse.internal.reload.MaterialReloader;
import java.security.KeyManagementException;
import java.security.SecureRandom;
import java.util.function.Supplier;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLServerSocketFactory;
import javax.net.ssl.SSLSessionContext;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManager;
import org.jspecify.annotations.Nullable;

/** The {@link SSLContext} that users hold. It stays the same while the generations behind it come and go. */
public final class PolicyContext extends ForwardingContextSpi {

    private final MaterialReloader reloader;
    private final ConnectionFactory engines;
    private final Supplier<ConnectionFactory> servers;
    private final SSLSocketFactory socketFactory;

    private PolicyContext(
            MaterialReloader reloader,
            ConnectionFactory engines,
            ConnectionFactory clients,
            Supplier<ConnectionFactory> servers) {
        super(() -> reloader.current().context());
        this.reloader = reloader;
        this.engines = engines;
        this.servers = servers;
        // One factory for good: HttpsURLConnection keeps connections alive by the factory's identity.
        this.socketFactory = new PolicySocketFactory(clients, servers);
    }

    public static SSLContext of(
            MaterialReloader reloader,
            ConnectionFactory engines,
            ConnectionFactory clients,
            Supplier<ConnectionFactory> servers) {
        SSLContext provided = reloader.current().context();
        // Not toContext(): components tell our contexts from all others by this class.
        return new SSLContext(
                new PolicyContext(reloader, engines, clients, servers),
                provided.getProvider(),
                provided.getProtocol()) {};
    }

    /** A context whose engines and sockets take the policy of the side that {@code setUseClientMode} chooses. */
    public static SSLContext ofBothSides(
            MaterialReloader reloader,
            ConnectionFactory engines,
            ConnectionFactory clients,
            Supplier<ConnectionFactory> servers) {
        ConnectionPolicy.Sides sides =
                new ConnectionPolicy.Sides(clients.policy(), () -> servers.get().policy());
        return of(
                reloader,
                engines.forBothSides(sides),
                clients.forBothSides(sides),
                () -> servers.get().forBothSides(sides));
    }

    @Override
    protected void engineInit(
            KeyManager @Nullable [] keys, TrustManager @Nullable [] trust, @Nullable SecureRandom random)
            throws KeyManagementException {
        throw new KeyManagementException(
                "This context takes its keys and trust from its SSLContextParameters, and can't be initialised again");
    }

    @Override
    protected SSLSocketFactory engineGetSocketFactory() {
        return socketFactory;
    }

    @Override
    protected SSLServerSocketFactory engineGetServerSocketFactory() {
        return new PolicyServerSocketFactory(servers.get());
    }

    @Override
    protected SSLEngine engineCreateSSLEngine() {
        return engines.engine(null, -1);
    }

    @Override
    protected SSLEngine engineCreateSSLEngine(@Nullable String host, int port) {
        return engines.engine(host, port);
    }

    @Override
    protected SSLSessionContext engineGetServerSessionContext() {
        return reloader.caches().serverSessions();
    }

    @Override
    protected SSLSessionContext engineGetClientSessionContext() {
        return reloader.caches().clientSessions();
    }

    @Override
    protected SSLParameters engineGetDefaultSSLParameters() {
        return engines.policy().parameters(true);
    }
}
