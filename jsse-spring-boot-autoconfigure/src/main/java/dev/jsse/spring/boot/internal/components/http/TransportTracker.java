package dev.jsse.spring.boot.internal.components.http;

import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.components.reflect.BuilderProxy;
import dev.jsse.spring.boot.internal.components.reflect.PrivateAccess;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.client.AbstractClientHttpRequestFactoryWrapper;

/** Warns where one of Boot's clients ends up with a request factory or connector that the application made. */
final class TransportTracker {

    /** Spring's builders, each with the fields that hold its transport. The first that is set counts. */
    private static final Map<String, List<String>> BUILDERS = Map.of(
            "org.springframework.web.client.DefaultRestClientBuilder",
            List.of("requestFactory"),
            "org.springframework.web.reactive.function.client.DefaultWebClientBuilder",
            List.of("exchangeFunction", "connector"));

    private final TlsComponent tls;
    private final Set<Object> ours = Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));
    private final Set<String> reported = ConcurrentHashMap.newKeySet();

    TransportTracker(TlsComponent tls) {
        this.tls = tls;
    }

    /** Notes a transport, or a builder of them, as one that the component has had its say in. */
    Object ours(Object made) {
        ours.add(made);
        return made;
    }

    boolean isOurs(@Nullable Object made) {
        return ours.contains(made);
    }

    /** Whether the bean is a builder of {@code RestClient} or {@code WebClient}. */
    static boolean isBuilder(Object bean) {
        return BUILDERS.containsKey(bean.getClass().getName());
    }

    /** A view of such a builder, which looks at the transport of each client that it builds. */
    Object watch(Object bean) {
        List<String> fields =
                Objects.requireNonNull(BUILDERS.get(bean.getClass().getName()));
        Class<?> type = bean.getClass().getInterfaces()[0];
        return BuilderProxy.of(type, bean, call -> {
            if (call.method().equals("build")) {
                fields.stream()
                        .flatMap(field -> Stream.ofNullable(PrivateAccess.field(call.target(), field)))
                        .findFirst()
                        .ifPresent(transport -> check(type.getEnclosingClass().getSimpleName(), transport));
            }
        });
    }

    void check(String client, Object transport) {
        if (isOurs(transport)) {
            return;
        }
        if (transport instanceof AbstractClientHttpRequestFactoryWrapper wrapper) {
            check(client, wrapper.getDelegate());
            return;
        }
        String other = "a " + client + " on the application's own "
                + transport.getClass().getName();
        if (reported.add(other)) {
            tls.warnNotReached(other);
        }
    }
}
