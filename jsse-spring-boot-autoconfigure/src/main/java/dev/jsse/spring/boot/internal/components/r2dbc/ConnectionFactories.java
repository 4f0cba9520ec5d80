package dev.jsse.spring.boot.internal.components.r2dbc;

import dev.jsse.spring.boot.TlsClientAdapter;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.boot.BootVersions;
import dev.jsse.spring.boot.internal.components.guard.Exemptions;
import dev.jsse.spring.boot.internal.components.guard.Routes;
import dev.jsse.spring.boot.internal.components.reflect.PrivateAccess;
import io.r2dbc.spi.ConnectionFactory;
import io.r2dbc.spi.ConnectionFactoryOptions;
import io.r2dbc.spi.Wrapped;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import reactor.core.publisher.Mono;

/** Makes sure that each connection factory was built from secured options, since none can be changed afterwards. */
record ConnectionFactories(TlsComponent tls, Routes routes) implements TlsClientAdapter {

    private static final String WITH_OPTIONS = "org.springframework.boot.r2dbc.OptionsCapableConnectionFactory";
    private static final String ROUTING =
            "org.springframework.r2dbc.connection.lookup.AbstractRoutingConnectionFactory";

    /** Another driver may answer to the same URL, as jasync's does to MySQL's, and pass over our options. */
    private static final Pattern DRIVERS =
            Pattern.compile("(io\\.r2dbc\\.(postgresql|h2)|org\\.mariadb\\.r2dbc|io\\.asyncer\\.r2dbc\\.mysql)\\.");

    ConnectionFactories(Exemptions exemptions) {
        this(
                exemptions.tls(),
                new Routes(exemptions, ConnectionFactory.class, ROUTING, "create", "determineTargetConnectionFactory"));
    }

    @Override
    public List<Class<?>> types() {
        return List.of(ConnectionFactory.class);
    }

    @Override
    public List<String> holderPackages() {
        return List.of("org.springframework.r2dbc.", "org.springframework.data.r2dbc.");
    }

    @Override
    public List<Object> wrappedClients(Object client) {
        return client instanceof Wrapped<?> wrapper && !PrivateAccess.isA(client, WITH_OPTIONS)
                ? Collections.singletonList(wrapper.unwrap())
                : List.of();
    }

    @Override
    public void secure(Object client, ClientBean bean) {
        routes.refuseIfHidden(client, bean);
    }

    @Override
    public boolean isSecured(Object client, ClientBean bean) {
        if (PrivateAccess.isA(client, WITH_OPTIONS)
                && BootVersions.get(client, "getOptions") instanceof ConnectionFactoryOptions options) {
            Object driver = client;
            while (driver instanceof Wrapped<?> wrapper) {
                driver = wrapper.unwrap();
            }
            return new R2dbcOptions(tls).isSecured(options, "the options of " + bean)
                    && DRIVERS.matcher(driver.getClass().getName()).lookingAt();
        }
        return PrivateAccess.isA(client, "io.r2dbc.h2.H2ConnectionFactory") || routes.willBeFollowed(client, bean);
    }

    @Override
    public Object decorate(Object exposed, ClientBean bean) {
        return routes.follow(
                exposed,
                bean,
                (picked, guard, call) -> ((Mono<?>) picked)
                        .doOnNext(guard)
                        .flatMap(route -> Mono.from(((ConnectionFactory) route).create())));
    }

    @Override
    public String advice() {
        return "Make it with Boot's ConnectionFactoryBuilder, from options that you have last passed to the bean"
                + " DataStoreTls<ConnectionFactoryOptions.Builder>.";
    }
}
