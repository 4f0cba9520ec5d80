package dev.jsse.spring.boot.internal.components.grpc;

import dev.jsse.ClientAuthentication;
import dev.jsse.TlsSide;
import dev.jsse.spring.boot.TlsBundle;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.boot.BootTypes;
import io.grpc.TlsServerCredentials;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanWrapper;
import org.springframework.beans.BeanWrapperImpl;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.ssl.SslBundles;

/**
 * Takes a bundle of ours away from Boot, which would refuse its lists and ignore its client authentication, and gives
 * its whole side to Boot's factory.
 */
final class BundledServer implements BeanPostProcessor {

    private static final String PROPERTIES = "org.springframework.boot.grpc.server.autoconfigure.GrpcServerProperties";
    private static final List<String> FACTORIES = List.of("nettyGrpcServerFactory", "shadedNettyGrpcServerFactory");

    private final ConfigurableListableBeanFactory beans;
    private @Nullable TlsSide side;

    BundledServer(ConfigurableListableBeanFactory beans) {
        this.beans = beans;
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        if (bean.getClass().getName().equals(PROPERTIES)
                && FACTORIES.stream().anyMatch(factory -> BootTypes.definesBean(beans, factory))) {
            take(new BeanWrapperImpl(bean));
        }
        return side != null && FACTORIES.contains(name)
                ? ServerFactories.secured(TlsComponent.of("grpc-server", beans), bean, name, side)
                : bean;
    }

    private void take(BeanWrapper properties) {
        if (properties.getPropertyValue("ssl.bundle") instanceof String name
                && !Boolean.FALSE.equals(properties.getPropertyValue("ssl.enabled"))
                && Boolean.TRUE.equals(properties.getPropertyValue("ssl.secure"))
                && beans.getBean(SslBundles.class).getBundle(name) instanceof TlsBundle bundle
                && name.endsWith("-server")
                && covers(bundle.side().clientAuthentication(), properties.getPropertyValue("ssl.clientAuth"))) {
            side = bundle.side();
            properties.setPropertyValue("ssl.bundle", null);
            properties.setPropertyValue("ssl.enabled", null);
        }
    }

    /** Where Boot's own property asks for more, the server stays Boot's. */
    private static boolean covers(ClientAuthentication ours, @Nullable Object boots) {
        return switch (ours) {
            case REQUIRE -> true;
            case WANT -> boots != TlsServerCredentials.ClientAuth.REQUIRE;
            case NONE -> boots == TlsServerCredentials.ClientAuth.NONE;
        };
    }
}
