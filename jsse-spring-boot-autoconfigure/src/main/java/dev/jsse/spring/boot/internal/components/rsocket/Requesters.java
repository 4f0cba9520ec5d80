package dev.jsse.spring.boot.internal.components.rsocket;

import dev.jsse.spring.boot.TlsClientAdapter;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.components.guard.Exemptions;
import dev.jsse.spring.boot.internal.components.reflect.BeanProxies;
import io.rsocket.loadbalance.LoadbalanceStrategy;
import io.rsocket.loadbalance.LoadbalanceTarget;
import io.rsocket.transport.ClientTransport;
import io.rsocket.transport.netty.client.TcpClientTransport;
import java.net.URI;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.Consumer;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.messaging.rsocket.RSocketRequester;
import reactor.core.publisher.Flux;

/** Secures the transport of each requester that a builder bean makes. A builder has no TLS settings of its own. */
final class Requesters implements TlsClientAdapter {

    private final Set<Object> made = Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

    private final ClientTransports transports;

    Requesters(TlsComponent tls, ConfigurableListableBeanFactory beans) {

        this.transports = new ClientTransports(new Exemptions(tls, beans));
    }

    @Override
    public List<Class<?>> types() {
        return List.of(RSocketRequester.Builder.class, RSocketRequester.class);
    }

    /** A lazy requester is left lazy, because making one may connect. */
    @Override
    public List<Class<?>> eagerTypes() {
        return List.of(RSocketRequester.Builder.class);
    }

    @Override
    public String advice() {
        return "Make each requester with the injected RSocketRequester.Builder.";
    }

    @Override
    public boolean isSecured(Object client, ClientBean bean) {
        return client instanceof RSocketRequester ? made.contains(client) : bean.isPostProcessed();
    }

    @Override
    public Object decorate(Object exposed, ClientBean bean) {
        return exposed instanceof RSocketRequester.Builder builder ? securing(builder) : exposed;
    }

    private RSocketRequester.Builder securing(RSocketRequester.Builder builder) {
        return (RSocketRequester.Builder) BeanProxies.around(builder, call -> answer(builder, call));
    }

    @SuppressWarnings({"unchecked", "deprecation"}) // The casts follow the builder's signatures.
    private @Nullable Object answer(RSocketRequester.Builder builder, MethodInvocation call) throws Throwable {
        @Nullable Object[] arguments = call.getArguments();
        return switch (call.getMethod().getName()) {
            case "tcp", "websocket", "transport" -> noted(builder.transport(transportOf(arguments)));
            case "connectTcp", "connectWebSocket", "connect" ->
                builder.connect(transportOf(arguments)).map(this::noted);
            case "transports" ->
                noted(builder.transports(
                        Flux.from((Publisher<List<LoadbalanceTarget>>) Objects.requireNonNull(arguments[0]))
                                .map(this::secure),
                        (LoadbalanceStrategy) Objects.requireNonNull(arguments[1])));
            case "apply" -> {
                ((Consumer<RSocketRequester.Builder>) Objects.requireNonNull(arguments[0])).accept(securing(builder));
                yield builder;
            }
            // The proxy answers with itself where the builder does.
            default -> call.proceed();
        };
    }

    private ClientTransport transportOf(@Nullable Object[] arguments) {
        Object first = Objects.requireNonNull(arguments[0]);
        if (first instanceof URI uri) {
            return transports.websocket(uri);
        }
        return transports.secure(
                first instanceof String host
                        ? TcpClientTransport.create(host, (Integer) Objects.requireNonNull(arguments[1]))
                        : (ClientTransport) first);
    }

    private List<LoadbalanceTarget> secure(List<LoadbalanceTarget> targets) {
        return targets.stream()
                .map(target -> LoadbalanceTarget.from(target.getKey(), transports.secure(target.getTransport())))
                .toList();
    }

    private RSocketRequester noted(RSocketRequester requester) {
        made.add(requester);
        return requester;
    }
}
