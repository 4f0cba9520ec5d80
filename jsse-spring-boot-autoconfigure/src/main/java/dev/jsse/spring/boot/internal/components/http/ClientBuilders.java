package dev.jsse.spring.boot.internal.components.http;

import dev.jsse.spring.boot.internal.boot.BootVersions;
import dev.jsse.spring.boot.internal.components.reflect.BuilderProxy;
import dev.jsse.spring.boot.internal.components.reflect.PrivateAccess;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.springframework.http.client.JdkClientHttpRequestFactory;
import org.springframework.http.client.reactive.JdkClientHttpConnector;

/**
 * Keeps the transport of a {@code RestClient.Builder} or {@code WebClient.Builder} guarded.
 *
 * @param detected gives the secured builder of transports of a type, for a client that has no transport yet
 */
record ClientBuilders(TransportGuard transports, Function<String, Optional<Object>> detected) {

    private static final String REST = "org.springframework.web.client.DefaultRestClientBuilder";
    private static final String WEB = "org.springframework.web.reactive.function.client.DefaultWebClientBuilder";

    static boolean isBuilder(Object bean) {
        return List.of(REST, WEB).contains(bean.getClass().getName());
    }

    Object watch(Object builder) {
        guard(builder);
        return BuilderProxy.of(builder.getClass().getInterfaces()[0], builder, call -> guard(call.target()));
    }

    private void guard(Object builder) {
        boolean rest = builder.getClass().getName().equals(REST);
        Object transport = PrivateAccess.field(builder, rest ? "requestFactory" : "connector");
        if (transport == null) {
            transport = detected.apply(rest ? BootVersions.REQUEST_FACTORY_BUILDER : BootVersions.CONNECTOR_BUILDER)
                    .map(transportBuilder -> BootVersions.get(transportBuilder, "build"))
                    .orElseGet(() -> rest ? new JdkClientHttpRequestFactory() : new JdkClientHttpConnector());
        }
        BootVersions.call(builder, rest ? "requestFactory" : "clientConnector", transports.guard(transport));
        Object exchange = rest ? null : PrivateAccess.field(builder, "exchangeFunction");
        if (exchange != null) {
            BootVersions.call(builder, "exchangeFunction", transports.guardExchange(exchange));
        }
    }
}
