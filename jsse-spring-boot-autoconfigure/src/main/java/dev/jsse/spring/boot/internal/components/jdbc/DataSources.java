package dev.jsse.spring.boot.internal.components.jdbc;

import dev.jsse.spring.boot.internal.boot.BootVersions;
import dev.jsse.spring.boot.internal.components.common.GuardedBeans;
import dev.jsse.spring.boot.internal.components.reflect.PrivateAccess;
import java.util.List;
import java.util.Objects;
import javax.sql.DataSource;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;

/** Secures each data source that is a bean, or that a migration holds, before it can connect. */
final class DataSources extends GuardedBeans {

    private static final String FLYWAY = "org.flywaydb.core.Flyway";
    private static final String LIQUIBASE = "liquibase.integration.spring.SpringLiquibase";

    private final SecuredUrls urls;

    DataSources(ConfigurableListableBeanFactory beans, SecuredUrls urls) {
        super(
                "jdbc",
                beans,
                BootVersions.present(
                        List.of(DataSource.class.getName(), PoolSettings.HIKARI_CONFIG, FLYWAY, LIQUIBASE),
                        beans.getBeanClassLoader()),
                "Give it its URL from the bean JdbcTls, or let this context make it with DataSourceBuilder, as a"
                        + " pool of Hikari, Tomcat or DBCP2 that has a URL and has not yet connected");
        this.urls = urls;
    }

    /** Names a bean's URL in an error. */
    static String source(String beanName) {
        return "the URL of the bean '" + beanName + "'";
    }

    @Override
    protected List<Object> clientsOf(Object bean) {
        Object source = bean;
        if (PrivateAccess.isA(bean, FLYWAY)) {
            source = PrivateAccess.call(
                    Objects.requireNonNull(PrivateAccess.call(bean, "getConfiguration")), "getDataSource");
        } else if (PrivateAccess.isA(bean, LIQUIBASE)) {
            source = PrivateAccess.call(bean, "getDataSource");
        }
        return source == null ? List.of() : DataSourceWrappers.poolsBehind(source);
    }

    @Override
    protected void secure(Object client, String beanName) {
        PoolSettings pool = PoolSettings.of(client);
        if (pool.url() != null && pool.setter() != null) {
            String secured = urls.secure(pool.url(), source(beanName));
            if (!secured.equals(pool.url())) {
                PrivateAccess.call(client, pool.setter(), secured);
            }
        }
    }

    @Override
    protected boolean isSecured(Object client, String beanName) {
        PoolSettings pool = PoolSettings.of(client);
        if (pool.url() == null) {
            // Bare settings connect to nothing; the pool that gets them is judged in its turn.
            return client.getClass().getName().equals(PoolSettings.HIKARI_CONFIG);
        }
        return urls.isSecured(pool.url(), pool.properties(), source(beanName));
    }

    @Override
    protected boolean isOpaque(Object client) {
        return DataSourceWrappers.poolsBehind(client).stream()
                .anyMatch(pool -> PoolSettings.of(pool).url() == null);
    }
}
