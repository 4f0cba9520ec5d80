package dev.jsse.spring.boot.internal.components.rabbitmq;

import com.rabbitmq.client.ConnectionFactory;
import dev.jsse.spring.boot.TlsClientAdapter.ClientBean;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.components.guard.Exemptions;
import dev.jsse.spring.boot.internal.components.reflect.PrivateAccess;
import dev.jsse.spring.boot.netty.NettyContexts;
import io.netty.handler.ssl.ClientAuth;
import io.netty.handler.ssl.IdentityCipherSuiteFilter;
import io.netty.handler.ssl.JdkSslContext;
import io.netty.handler.ssl.SslContext;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import org.jspecify.annotations.Nullable;

/**
 * On Netty the client ignores a factory's {@code SSLContext} and sends plain text. Each factory gets one of these,
 * because {@code netty()} may be called at any time. Apart, because Netty may be absent.
 */
record NettyTls(TlsComponent tls, ConnectionFactory factory, Supplier<SSLContext> contexts)
        implements Function<String, SslContext> {

    static void install(TlsComponent tls, ConnectionFactory factory, ClientBean bean, Supplier<SSLContext> contexts) {
        Function<String, ?> given = given(factory);
        // A clone comes with its original's.
        if (given == null || (given instanceof NettyTls ours && !ours.factory.equals(factory))) {
            PrivateAccess mode = PrivateAccess.of(factory);
            Object netty = mode.get("netty");
            Object nio = mode.get("nio");
            factory.netty().sslContextFactory(new NettyTls(tls, factory, contexts));
            mode.set("netty", netty);
            mode.set("nio", nio);
        } else if (!isOn(factory)) {
            throw tls.conflict("The application's TLS for Netty in " + bean, BootRabbit.SUBJECT);
        }
    }

    static boolean isOn(ConnectionFactory factory) {
        Function<String, ?> given = given(factory);
        return given instanceof NettyTls || (given != null && Exemptions.isOurs(given.apply("")));
    }

    @Override
    public SslContext apply(String connection) {
        SSLContext context = contexts.get();
        if (context.equals(tls.client().sslContext())) {
            return NettyContexts.client(tls.client(), false);
        }
        // A second broker's. Netty would put its own defaults in place of the lists.
        SSLParameters lists = context.getDefaultSSLParameters();
        return new JdkSslContext(
                context,
                true,
                List.of(lists.getCipherSuites()),
                IdentityCipherSuiteFilter.INSTANCE,
                null,
                ClientAuth.NONE,
                lists.getProtocols(),
                false);
    }

    @SuppressWarnings("unchecked")
    private static @Nullable Function<String, ?> given(ConnectionFactory factory) {
        Object settings = PrivateAccess.field(factory, "nettyConf");
        return settings == null ? null : (Function<String, ?>) PrivateAccess.field(settings, "sslContextFactory");
    }
}
