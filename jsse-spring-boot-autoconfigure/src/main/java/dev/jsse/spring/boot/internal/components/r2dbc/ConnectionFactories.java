package dev.jsse.spring.boot.internal.components.r2dbc;

import dev.jsse.spring.boot.TlsClientAdapter;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.boot.BootVersions;
import dev.jsse.spring.boot.internal.components.guard.Routes;
import dev.jsse.spring.boot.internal.components.reflect.Holders;
import dev.jsse.spring.boot.internal.components.reflect.PrivateAccess;
import io.r2dbc.spi.ConnectionFactory;
import io.r2dbc.spi.ConnectionFactoryOptions;
import io.r2dbc.spi.Wrapped;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/** Makes sure that each connection factory was built from secured options, since none can be changed afterwards. */
record ConnectionFactories(TlsComponent tls, @Nullable ClassLoader loader) implements TlsClientAdapter {

    private static final String WITH_OPTIONS = "org.springframework.boot.r2dbc.OptionsCapableConnectionFactory";
    private static final String ROUTING =
            "org.springframework.r2dbc.connection.lookup.AbstractRoutingConnectionFactory";

    /** Another driver may answer to the same URL, as jasync's does to MySQL's, and pass over our options. */
    private static final Pattern DRIVERS =
            Pattern.compile("(io\\.r2dbc\\.(postgresql|h2)|org\\.mariadb\\.r2dbc|io\\.asyncer\\.r2dbc\\.mysql)\\.");

    private static final Holders HOLDERS = new Holders(Map.of(
            ROUTING,
            "targetConnectionFactories resolvedConnectionFactories defaultTargetConnectionFactory",
            "org.springframework.r2dbc.core.DefaultDatabaseClient",
            "getConnectionFactory",
            "org.springframework.r2dbc.connection.R2dbcTransactionManager",
            "getConnectionFactory",
            "org.springframework.data.r2dbc.core.R2dbcEntityTemplate",
            "getDatabaseClient"));

    @Override
    public List<Class<?>> types() {
        return BootVersions.present(HOLDERS.typesAnd(List.of(ConnectionFactory.class.getName())), loader);
    }

    @Override
    public List<Object> heldClients(Object holder) {
        return holder instanceof Wrapped<?> wrapper && !PrivateAccess.isA(holder, WITH_OPTIONS)
                ? Collections.singletonList(wrapper.unwrap())
                : HOLDERS.heldBy(holder);
    }

    @Override
    public boolean isSecured(Object client, ClientBean bean) {
        if (PrivateAccess.isA(client, WITH_OPTIONS)
                && PrivateAccess.call(client, "getOptions") instanceof ConnectionFactoryOptions options) {
            Object driver = client;
            while (driver instanceof Wrapped<?> wrapper) {
                driver = wrapper.unwrap();
            }
            return new R2dbcOptions(tls).isSecured(options, "the options of " + bean)
                    && DRIVERS.matcher(driver.getClass().getName()).lookingAt();
        }
        return !(client instanceof ConnectionFactory)
                || PrivateAccess.isA(client, "io.r2dbc.h2.H2ConnectionFactory")
                || (PrivateAccess.isA(client, ROUTING) && Routes.willBeFollowed(client, bean));
    }

    @Override
    public Object decorate(Object exposed, ClientBean bean) {
        if (!PrivateAccess.isA(bean.instance(), ROUTING)) {
            return exposed;
        }
        Routes routes = new Routes(this, bean);
        return routes.follow(
                tls,
                exposed,
                call -> !call.getMethod().getName().equals("create") || routes.guardAllIfOverridden(call, ROUTING)
                        ? call.proceed()
                        : ((Mono<?>) routes.choose("determineTargetConnectionFactory"))
                                .flatMap(route -> Mono.from(
                                        routes.guard((ConnectionFactory) route).create())));
    }

    @Override
    public String advice() {
        return "Make it with Boot's ConnectionFactoryBuilder, from options that you have last passed to the bean"
                + " DataStoreTls<ConnectionFactoryOptions.Builder>.";
    }
}
