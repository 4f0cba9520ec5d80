package dev.jsse.spring.boot.internal.components.irc;

import io.netty.channel.Channel;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelPipeline;
import io.netty.handler.ssl.SslHandler;
import io.netty.util.ReferenceCountUtil;
import java.util.function.Supplier;
import org.aopalliance.intercept.MethodInterceptor;
import org.springframework.aop.framework.ProxyFactory;

/**
 * Kitteh's connection takes no context: it builds a TLS handler of its own, whose handshake begins as it is added.
 * So it is shown a view of the channel that adds ours in that one's place.
 */
final class HandlerSwap {

    private final Channel view;
    private volatile boolean happened;

    HandlerSwap(Channel channel, Supplier<SslHandler> ours) {
        ChannelPipeline pipeline = view(ChannelPipeline.class, channel.pipeline(), call -> {
            if (call.getArguments().length == 1
                    && call.getArguments()[0] instanceof ChannelHandler[] handlers
                    && handlers.length == 1
                    && handlers[0] instanceof SslHandler kittehs) {
                ReferenceCountUtil.release(kittehs.engine());
                handlers[0] = ours.get();
                happened = true;
            }
            return call.proceed();
        });
        this.view = view(
                Channel.class,
                channel,
                call -> call.getMethod().getName().equals("pipeline") ? pipeline : call.proceed());
    }

    Channel channel() {
        return view;
    }

    /** If not, the connection does not have our context and must not be used. */
    boolean happened() {
        return happened;
    }

    private static <T> T view(Class<T> type, T target, MethodInterceptor interceptor) {
        ProxyFactory factory = new ProxyFactory(type, interceptor);
        factory.setTarget(target);
        return type.cast(factory.getProxy(type.getClassLoader()));
    }
}
