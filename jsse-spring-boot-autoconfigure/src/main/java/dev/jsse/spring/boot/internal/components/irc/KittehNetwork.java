package dev.jsse.spring.boot.internal.components.irc;

import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.netty.NettyContexts;
import io.netty.bootstrap.Bootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOption;
import io.netty.channel.ChannelPromise;
import io.netty.channel.DefaultChannelPromise;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.handler.proxy.ProxyHandler;
import io.netty.handler.proxy.Socks4ProxyHandler;
import io.netty.handler.proxy.Socks5ProxyHandler;
import io.netty.handler.ssl.SslContext;
import io.netty.resolver.NoopAddressResolverGroup;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.netty.util.concurrent.Future;
import io.netty.util.concurrent.GenericFutureListener;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.UnknownHostException;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.kitteh.irc.client.library.Client;
import org.kitteh.irc.client.library.defaults.feature.network.JavaResolver;
import org.kitteh.irc.client.library.defaults.feature.network.NettyConnection;
import org.kitteh.irc.client.library.feature.network.ClientConnection;
import org.kitteh.irc.client.library.feature.network.NetworkHandler;
import org.kitteh.irc.client.library.feature.network.ProxyType;
import org.kitteh.irc.client.library.feature.network.Resolver;
import org.kitteh.irc.client.library.util.HostWithPort;

/** Opens the channel, and leaves the protocol and reconnection to Kitteh's own connection class. */
@SuppressWarnings("FutureReturnValueIgnored")
final class KittehNetwork implements NetworkHandler, AutoCloseable {

    private final TlsComponent component;
    private final SslContext tls;
    private final EventLoopGroup loop;
    private volatile Resolver resolver = new JavaResolver();

    @SuppressWarnings("deprecation") // Its successor is not in Netty 4.1.
    KittehNetwork(TlsComponent component) {
        this.component = component;
        this.tls = NettyContexts.client(component.client(), false);
        this.loop = new io.netty.channel.nio.NioEventLoopGroup(1, new DefaultThreadFactory("jsse-irc"));
    }

    @Override
    public ClientConnection connect(Client.WithManagement client) {
        check(client);
        HostWithPort server = client.getServerAddress();
        ProxyHandler proxy = proxyOf(client);
        ChannelFuture connecting = new Bootstrap()
                .group(loop)
                .channel(NioSocketChannel.class)
                .option(ChannelOption.TCP_NODELAY, true)
                .resolver(NoopAddressResolverGroup.INSTANCE)
                .handler(proxy != null ? proxy : new ChannelInboundHandlerAdapter())
                .connect(resolve(server), client.getBindAddress());
        Channel channel = connecting.channel();
        HandlerSwap swap =
                new HandlerSwap(channel, () -> tls.newHandler(channel.alloc(), server.getHost(), server.getPort()));
        ChannelPromise connected = new DefaultChannelPromise(swap.channel(), loop.next());
        ClientConnection connection = new NettyConnection(client, connected, unused -> {});
        GenericFutureListener<Future<Object>> begin = outcome -> {
            if (!outcome.isSuccess()) {
                connected.tryFailure(outcome.cause());
                channel.close();
            } else if (!connected.trySuccess() || !swap.happened()) {
                channel.close();
            }
        };
        connecting.addListener(outcome -> {
            // TLS goes to the front of the pipeline, so it must wait until the proxy has had its say.
            Future<?> open = outcome.isSuccess() && proxy != null ? proxy.connectFuture() : connecting;
            open.addListener(begin);
        });
        return connection;
    }

    @Override
    public Resolver getResolver() {
        return resolver;
    }

    @Override
    public void setResolver(Resolver resolver) {
        this.resolver = Objects.requireNonNull(resolver);
    }

    @Override
    public void close() {
        loop.shutdownGracefully(0, 5, TimeUnit.SECONDS);
    }

    private void check(Client.WithManagement client) {
        if (!client.isSecureConnection()) {
            throw component.error(
                    "The client '" + client.getName() + "' asks for plain text.",
                    "Give its port as SecurityType.SECURE.");
        }
        if (client.getSecureTrustManagerFactory() != null
                || client.getSecureKey() != null
                || client.getSecureKeyCertChain() != null) {
            throw component.error(
                    "The client '" + client.getName() + "' has keys or trust of its own.",
                    "Move them into the context.");
        }
    }

    /** A name that is unknown here may be known to the proxy; without one, the connection fails and is tried again. */
    private SocketAddress resolve(HostWithPort server) {
        try {
            return new InetSocketAddress(resolver.getAddress(server.getHost()), server.getPort());
        } catch (UnknownHostException e) {
            return InetSocketAddress.createUnresolved(server.getHost(), server.getPort());
        }
    }

    private static @Nullable ProxyHandler proxyOf(Client.WithManagement client) {
        return client.getProxyAddress()
                .map(proxy -> new InetSocketAddress(proxy.getHost(), proxy.getPort()))
                .<ProxyHandler>map(proxy -> client.getProxyType().orElseThrow() == ProxyType.SOCKS_4
                        ? new Socks4ProxyHandler(proxy)
                        : new Socks5ProxyHandler(proxy))
                .orElse(null);
    }
}
