package dev.jsse.spring.boot.internal.components.http5;

import dev.jsse.spring.boot.internal.components.guard.Exemptions;
import dev.jsse.spring.boot.internal.components.reflect.PrivateAccess;
import java.util.Map;
import javax.net.ssl.SSLContext;
import org.apache.hc.client5.http.ssl.DefaultClientTlsStrategy;
import org.apache.hc.core5.http.config.Lookup;
import org.apache.hc.core5.http.config.RegistryBuilder;
import org.jspecify.annotations.Nullable;
import org.springframework.util.function.ThrowingSupplier;

/** Finds the TLS strategy of an Apache client. A connection manager replaces the builder's, and hides it. */
public final class Http5Pools {

    private static final String IMPL = "org.apache.hc.client5.http.impl.";

    /** From a client or its builder down to the registry of strategies: each class with its field. */
    private static final Map<String, String> PATH = Map.of(
            "classic.HttpClientBuilder", "connManager",
            "classic.InternalHttpClient", "connManager",
            "async.HttpAsyncClientBuilder", "connManager",
            "async.InternalHttpAsyncClient", "manager",
            "io.PoolingHttpClientConnectionManager", "connectionOperator",
            "io.BasicHttpClientConnectionManager", "connectionOperator",
            "nio.PoolingAsyncClientConnectionManager", "connectionOperator",
            "io.DefaultHttpClientConnectionOperator", "tlsSocketStrategyLookup",
            "nio.DefaultAsyncClientConnectionOperator", "tlsStrategyLookup");

    private Http5Pools() {}

    /**
     * Whether a client, a builder, a pool or a strategy has a context of ours, or is excepted. A pool on the JVM's
     * default context is given ours. Any other context can't be told from one with trust of its own.
     */
    public static boolean secure(Object owner, Exemptions exemptions) {
        if (exemptions.isExcepted(owner) || Exemptions.isOurs(contextOf(owner))) {
            return true;
        }
        for (Map.Entry<String, String> step : PATH.entrySet()) {
            if (PrivateAccess.isA(owner, IMPL + step.getKey())) {
                Object part = PrivateAccess.field(owner, step.getValue());
                if (!(part instanceof Lookup<?> strategies)) {
                    return part != null && secure(part, exemptions);
                }
                Object strategy = strategies.lookup("https");
                if (strategy == null || secure(strategy, exemptions)) {
                    return true;
                }
                if (ThrowingSupplier.of(SSLContext::getDefault).get().equals(contextOf(strategy))) {
                    SideStrategy ours =
                            new SideStrategy(exemptions.tls(), exemptions.tls().client());
                    PrivateAccess.of(owner)
                            .set(
                                    step.getValue(),
                                    RegistryBuilder.create()
                                            .register("https", ours)
                                            .build());
                    return true;
                }
                return exemptions.isAllClientsOn();
            }
        }
        return false;
    }

    private static @Nullable Object contextOf(Object strategy) {
        return strategy instanceof DefaultClientTlsStrategy ? PrivateAccess.field(strategy, "sslContext") : null;
    }
}
