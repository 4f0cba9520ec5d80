package dev.jsse.spring.boot.internal.components.r2dbc;

import dev.jsse.spring.boot.internal.components.common.GuardedBeans;
import dev.jsse.spring.boot.internal.components.reflect.PrivateAccess;
import io.r2dbc.spi.ConnectionFactory;
import io.r2dbc.spi.ConnectionFactoryOptions;
import io.r2dbc.spi.Wrapped;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;

/** Makes sure that each connection factory was built from secured options, since none can be changed afterwards. */
final class ConnectionFactories extends GuardedBeans {

    private static final String WITH_OPTIONS = "org.springframework.boot.r2dbc.OptionsCapableConnectionFactory";
    private static final String ROUTING =
            "org.springframework.r2dbc.connection.lookup.AbstractRoutingConnectionFactory";

    /** Another driver may answer to the same URL, as jasync's does to MySQL's, and pass over our options. */
    private static final Pattern DRIVERS =
            Pattern.compile("(io\\.r2dbc\\.(postgresql|h2)|org\\.mariadb\\.r2dbc|io\\.asyncer\\.r2dbc\\.mysql)\\.");

    ConnectionFactories(ConfigurableListableBeanFactory beans) {
        super(
                "r2dbc",
                beans,
                List.of(ConnectionFactory.class),
                "Make it with Boot's ConnectionFactoryBuilder, from options that you have last passed to the bean"
                        + " DataStoreTls<ConnectionFactoryOptions.Builder>");
    }

    @Override
    protected List<Object> clientsOf(Object bean) {
        List<Object> targets = new ArrayList<>();
        if (PrivateAccess.isA(bean, ROUTING)) {
            for (String routes : List.of("targetConnectionFactories", "resolvedConnectionFactories")) {
                if (PrivateAccess.field(bean, routes) instanceof Map<?, ?> map) {
                    targets.addAll(map.values());
                }
            }
            Stream.ofNullable(PrivateAccess.field(bean, "defaultTargetConnectionFactory"))
                    .forEach(targets::add);
        } else if (bean instanceof Wrapped<?> wrapper && !PrivateAccess.isA(bean, WITH_OPTIONS)) {
            targets.add(wrapper.unwrap());
        }
        targets.removeIf(target -> !(target instanceof ConnectionFactory));
        return targets.isEmpty()
                ? List.of(bean)
                : targets.stream().flatMap(target -> clientsOf(target).stream()).toList();
    }

    @Override
    protected boolean isSecured(Object client, String beanName) {
        if (PrivateAccess.isA(client, WITH_OPTIONS)
                && PrivateAccess.call(client, "getOptions") instanceof ConnectionFactoryOptions options) {
            return new R2dbcOptions(tls).isSecured(options, "the options of the bean '" + beanName + "'")
                    && clientsOf(((Wrapped<?>) client).unwrap()).stream()
                            .allMatch(driver ->
                                    DRIVERS.matcher(driver.getClass().getName()).lookingAt());
        }
        return PrivateAccess.isA(client, "io.r2dbc.h2.H2ConnectionFactory");
    }
}
