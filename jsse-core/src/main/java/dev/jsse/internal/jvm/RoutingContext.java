package dev.jsse.internal.jvm;

import dev.jsse.ForwardingContextSpi;
import dev.jsse.internal.connection.ClientRoute;
import dev.jsse.internal.connection.RoutedEngine;
import dev.jsse.internal.connection.RoutedSocketFactory;
import java.security.KeyManagementException;
import java.security.SecureRandom;
import java.util.List;
import java.util.stream.Stream;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManager;
import javax.net.ssl.X509KeyManager;
import org.jspecify.annotations.Nullable;

/**
 * A library's context. It is the provider's own in everything but client connections to a known host, and in those too
 * if the library brings trust of its own.
 */
final class RoutingContext extends ForwardingContextSpi {

    private static final List<String> KEY_TYPES =
            List.of("RSA", "EC", "RSASSA-PSS", "EdDSA", "Ed25519", "Ed448", "DSA");
    private static final List<String> PROVIDER_PACKAGES =
            List.of("sun.security.ssl", "org.conscrypt", "org.bouncycastle.jsse.provider");

    private final SSLContext original;

    /** Null while everything is passed on. */
    private volatile ClientRoute.@Nullable Chooser routes;

    RoutingContext(SSLContext original) {
        super(() -> original);
        this.original = original;
        // The default context comes initialised.
        this.routes = JvmDefaults.isJvmMade(original) ? routesWith(null) : null;
    }

    @Override
    protected void engineInit(
            KeyManager @Nullable [] keys, TrustManager @Nullable [] trust, @Nullable SecureRandom random)
            throws KeyManagementException {
        original.init(keys, trust, random);
        routes = DefaultTrustRecorder.isDefault(trust) ? routesWith(ownKeys(keys)) : null;
    }

    @Override
    protected SSLSocketFactory engineGetSocketFactory() {
        ClientRoute.Chooser now = routes;
        SSLSocketFactory sockets = original.getSocketFactory();
        return now == null ? sockets : new RoutedSocketFactory(sockets, now);
    }

    @Override
    protected SSLEngine engineCreateSSLEngine(@Nullable String host, int port) {
        ClientRoute.Chooser now = routes;
        return now == null || host == null || now.choose(host, port) == null
                ? original.createSSLEngine(host, port)
                : new RoutedEngine(original, now, host, port);
    }

    static ClientRoute.Chooser routesWith(Installation.@Nullable OwnKeys keys) {
        return (host, port) -> Installation.route(host, port, keys);
    }

    /** As in every provider, only the first manager for X.509 counts. */
    private static Installation.@Nullable OwnKeys ownKeys(KeyManager @Nullable [] managers) {
        return Stream.ofNullable(managers)
                .flatMap(Stream::of)
                .filter(X509KeyManager.class::isInstance)
                .map(X509KeyManager.class::cast)
                .findFirst()
                .filter(manager -> !isEmpty(manager))
                .map(Installation.OwnKeys::new)
                .orElse(null);
    }

    /** Libraries initialise a factory with no store. Any other manager may find its keys only when it is asked. */
    private static boolean isEmpty(X509KeyManager manager) {
        return PROVIDER_PACKAGES.contains(manager.getClass().getPackageName())
                && KEY_TYPES.stream().allMatch(type -> {
                    String[] aliases = manager.getClientAliases(type, null);
                    return aliases == null || aliases.length == 0;
                });
    }
}
