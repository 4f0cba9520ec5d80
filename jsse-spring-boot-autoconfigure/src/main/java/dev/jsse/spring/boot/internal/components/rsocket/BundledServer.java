package dev.jsse.spring.boot.internal.components.rsocket;

import dev.jsse.ClientAuthentication;
import dev.jsse.TlsSide;
import dev.jsse.spring.boot.TlsBundle;
import dev.jsse.spring.boot.internal.components.reflect.PrivateAccess;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.rsocket.netty.NettyRSocketServerFactory;
import org.springframework.boot.ssl.SslBundles;
import org.springframework.boot.web.server.Ssl;

/** Takes a bundle of ours away from Boot, which would ignore its client authentication, and serves its whole side. */
final class BundledServer implements BeanPostProcessor {

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        return bean.getClass() == NettyRSocketServerFactory.class
                ? SecuredFactory.of(bean, BundledServer::sideOf)
                : bean;
    }

    private static Optional<TlsSide> sideOf(PrivateAccess factory) {
        return factory.get("ssl") instanceof Ssl ssl
                        && ssl.isEnabled()
                        && ssl.getBundle() != null
                        && ssl.getServerNameBundles().isEmpty()
                        && factory.get("sslBundles") instanceof SslBundles bundles
                        && bundles.getBundle(ssl.getBundle()) instanceof TlsBundle bundle
                        && ssl.getBundle().endsWith("-server")
                        && covers(bundle.side().clientAuthentication(), ssl.getClientAuth())
                ? Optional.of(bundle.side())
                : Optional.empty();
    }

    /** Where Boot's own property asks for more, the server stays Boot's. */
    private static boolean covers(ClientAuthentication ours, Ssl.@Nullable ClientAuth boots) {
        return switch (ours) {
            case REQUIRE -> true;
            case WANT -> boots != Ssl.ClientAuth.NEED;
            case NONE -> boots == null || boots == Ssl.ClientAuth.NONE;
        };
    }
}
