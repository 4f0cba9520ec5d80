package dev.jsse.spring.boot.internal.components.rsocket;

import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.components.guard.Exemptions;
import dev.jsse.spring.boot.internal.components.reflect.PrivateAccess;
import dev.jsse.spring.boot.netty.NettyContexts;
import io.rsocket.transport.ClientTransport;
import io.rsocket.transport.netty.client.TcpClientTransport;
import io.rsocket.transport.netty.client.WebsocketClientTransport;
import java.net.URI;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.util.function.SingletonSupplier;
import reactor.netty.http.client.HttpClient;
import reactor.netty.tcp.SslProvider;
import reactor.netty.tcp.TcpClient;

/** Puts our context into a requester's transport, and refuses one that has TLS from elsewhere. */
final class ClientTransports {

    private final TlsComponent tls;
    private final Supplier<SslProvider> provider;
    private final Exemptions exemptions;

    ClientTransports(Exemptions exemptions) {
        this.exemptions = exemptions;
        this.tls = exemptions.tls();
        // One for all, since Reactor Netty keeps a pool for each provider.
        this.provider = SingletonSupplier.of(() -> SslProvider.builder()
                .sslContext(NettyContexts.client(tls.client(), false))
                .build())::obtain;
    }

    ClientTransport websocket(URI uri) {
        if (!"wss".equalsIgnoreCase(uri.getScheme()) && !"https".equalsIgnoreCase(uri.getScheme())) {
            throw tls.error(
                    "A requester's address for " + uri.getHost() + " asks for plain text.", "Begin it with wss://.");
        }
        HttpClient client =
                HttpClient.newConnection().host(uri.getHost()).port(uri.getPort() < 0 ? 443 : uri.getPort());
        return secure(WebsocketClientTransport.create(client, uri.getPath()));
    }

    /** Changes the transport itself, which keeps its headers and limits. */
    ClientTransport secure(ClientTransport transport) {
        if (exemptions.isExcepted(transport)) {
            return transport;
        }
        PrivateAccess state = PrivateAccess.of(transport);
        if (transport instanceof TcpClientTransport) {
            TcpClient client = state.require("client", TcpClient.class);
            if (lacksTls(client.configuration().sslProvider(), transport)) {
                state.set("client", client.secure(provider.get()));
            }
        } else if (transport instanceof WebsocketClientTransport) {
            HttpClient client = state.require("client", HttpClient.class);
            if (client.configuration().baseUrl() != null
                    && !client.configuration().baseUrl().matches("(?i)(wss|https)://.*")) {
                throw tls.error("A requester's base URL asks for plain text.", "Begin it with wss://.");
            }
            if (lacksTls(client.configuration().sslProvider(), transport)) {
                state.set("client", client.secure(provider.get()));
            }
        } else if (!transport.getClass().getName().startsWith("io.rsocket.transport.local.")) {
            throw tls.error(
                    "It can't secure a " + transport.getClass().getName() + ".",
                    "Use RSocket's transport for TCP or WebSocket, or take RSocketRequester.builder() for this one.");
        }
        return transport;
    }

    private boolean lacksTls(@Nullable SslProvider present, ClientTransport transport) {
        if (present != null && !exemptions.carriesContext(present.getSslContext())) {
            throw exemptions.refusal(
                    "a " + transport.getClass().getSimpleName() + " that has TLS of its own",
                    "Remove its call of secure.");
        }
        return present == null;
    }
}
