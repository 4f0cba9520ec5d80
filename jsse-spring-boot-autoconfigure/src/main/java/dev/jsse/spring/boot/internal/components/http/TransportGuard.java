package dev.jsse.spring.boot.internal.components.http;

import dev.jsse.spring.boot.internal.components.guard.Exemptions;
import dev.jsse.spring.boot.internal.components.reflect.ObjectGraph;
import java.net.URI;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.client.AbstractClientHttpRequestFactoryWrapper;
import org.springframework.http.client.ClientHttpRequestFactory;
import org.springframework.http.client.reactive.ClientHttpConnector;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.reactive.function.client.ExchangeFunction;
import reactor.core.publisher.Mono;

/** Secures each request factory and connector that a client of Spring's is given, or else fails its HTTPS calls. */
final class TransportGuard {

    private static final String SPRINGS = "org.springframework.http.client.";

    private final Exemptions exemptions;
    private final Set<Object> ours = Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

    TransportGuard(Exemptions exemptions) {
        this.exemptions = exemptions;
    }

    /** Notes a transport, or a builder of them, that needs no further guard. */
    <T> T ours(T made) {
        ours.add(made);
        return made;
    }

    boolean isOurs(@Nullable Object made) {
        return ours.contains(made)
                || (made instanceof AbstractClientHttpRequestFactoryWrapper wrapper && isOurs(wrapper.getDelegate()));
    }

    /** The transport is looked at on its first call, when the application has finished setting it up. */
    Object guard(Object transport) {
        if (isOurs(transport)) {
            return transport;
        }
        if (transport instanceof AbstractClientHttpRequestFactoryWrapper wrapper && !exemptions.isExcepted(wrapper)) {
            return SpringTransports.copyWith(wrapper, "requestFactory", guard(wrapper.getDelegate()));
        }
        Supplier<Optional<Object>> secured = SingletonSupplier.of(() -> secure(transport))::obtain;
        Function<URI, Object> choice = uri -> secured.get().orElseGet(() -> {
            refuseHttps(uri, transport);
            return transport;
        });
        if (transport instanceof ClientHttpRequestFactory) {
            return this.<ClientHttpRequestFactory>ours(
                    (uri, method) -> ((ClientHttpRequestFactory) choice.apply(uri)).createRequest(uri, method));
        }
        return ours(Reactive.connector(choice));
    }

    /** Spring's exchange function hides its connector. Any other is a stub, or calls through another client. */
    Object guardExchange(Object function) {
        return function.getClass().getName().endsWith("ExchangeFunctions$DefaultExchangeFunction")
                        && !exemptions.isExcepted(function)
                ? Reactive.checking(function, uri -> refuseHttps(uri, function))
                : function;
    }

    /** For a client whose transport can't be replaced any more. */
    void check(URI uri, ClientHttpRequestFactory transport) {
        if (transport instanceof AbstractClientHttpRequestFactoryWrapper wrapper && !exemptions.isExcepted(wrapper)) {
            check(uri, wrapper.getDelegate());
        } else if (!isOurs(transport) && !exemptions.isExcepted(transport) && !Exemptions.isTestDouble(transport)) {
            refuseHttps(uri, transport);
        }
    }

    private Optional<Object> secure(Object transport) {
        if (exemptions.isExcepted(transport)) {
            return Optional.of(transport);
        }
        try {
            Object secured = new SpringTransports(exemptions).secure(transport);
            if (secured != null) {
                return Optional.of(secured);
            }
        } catch (RuntimeException e) {
            // A mock has the class of a real transport, and none of its state.
            if (!Exemptions.isTestDouble(transport)) {
                throw e;
            }
        }
        return Optional.of(transport).filter(own -> wrapsOnlySecured(own) || Exemptions.isTestDouble(own));
    }

    private boolean wrapsOnlySecured(Object transport) {
        if (ObjectGraph.isIn(transport.getClass(), List.of(SPRINGS)) || !exemptions.carriesContext(transport)) {
            return false;
        }
        List<Object> inside = ObjectGraph.search(
                transport,
                TransportGuard::isSprings,
                part -> Exemptions.isOurs(part) || exemptions.isExcepted(part)
                        ? Stream.empty()
                        : Exemptions.partsOf(part));
        return inside.stream().allMatch(exemptions::carriesContext);
    }

    private static boolean isSprings(Object part) {
        String type = part.getClass().getName();
        return type.startsWith(SPRINGS) && (type.endsWith("RequestFactory") || type.endsWith("Connector"));
    }

    private void refuseHttps(URI uri, Object transport) {
        if ("https".equalsIgnoreCase(uri.getScheme())) {
            throw exemptions.refusal(
                    "the application's own " + transport.getClass().getName() + ", so it refuses the call to "
                            + uri.getHost(),
                    "Take the transport from the injected ClientHttpRequestFactoryBuilder or"
                            + " ClientHttpConnectorBuilder, and set no TLS or connection manager on it. If a"
                            + " library makes it, turn on ssl.component.all-clients with the same context.");
        }
    }

    /** Apart, because WebFlux may be absent. */
    private static final class Reactive {

        static Object connector(Function<URI, Object> choice) {
            return (ClientHttpConnector) (method, uri, request) ->
                    Mono.defer(() -> ((ClientHttpConnector) choice.apply(uri)).connect(method, uri, request));
        }

        static Object checking(Object function, Consumer<URI> check) {
            return (ExchangeFunction) request -> Mono.defer(() -> {
                check.accept(request.url());
                return ((ExchangeFunction) function).exchange(request);
            });
        }
    }
}
