package dev.jsse.spring.boot.internal.components.jdbc;

import dev.jsse.spring.boot.TlsClientAdapter;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.boot.BootVersions;
import dev.jsse.spring.boot.internal.components.guard.Routes;
import dev.jsse.spring.boot.internal.components.reflect.BeanProxies;
import dev.jsse.spring.boot.internal.components.reflect.Holders;
import dev.jsse.spring.boot.internal.components.reflect.PrivateAccess;
import java.sql.SQLException;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.aopalliance.intercept.MethodInterceptor;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/** Secures each data source, and those that a wrapper, a template or a migration holds, before it can connect. */
final class DataSources implements TlsClientAdapter {

    private static final String JDBC = "org.springframework.jdbc.";
    private static final String ROUTING = JDBC + "datasource.lookup.AbstractRoutingDataSource";
    private static final String FLYWAY = "org.flywaydb.core.Flyway";
    private static final String LIQUIBASE = "liquibase.integration.spring.SpringLiquibase";
    private static final List<String> CLIENTS =
            List.of(DataSource.class.getName(), PoolSettings.HIKARI_CONFIG, FLYWAY, LIQUIBASE);
    private static final List<String> POOLS =
            List.of(PoolSettings.HIKARI, PoolSettings.TOMCAT, PoolSettings.DBCP, PoolSettings.UNPOOLED);
    private static final Holders HOLDERS = new Holders(Map.ofEntries(
            Map.entry(PoolSettings.HIKARI_CONFIG, "getDataSource"),
            Map.entry(PoolSettings.TOMCAT, "getDataSource"),
            Map.entry(LIQUIBASE, "getDataSource"),
            Map.entry(FLYWAY, "getConfiguration"),
            Map.entry("org.flywaydb.core.api.configuration.ClassicConfiguration", "getDataSource"),
            Map.entry(
                    ROUTING, "targetDataSources resolvedDataSources defaultTargetDataSource resolvedDefaultDataSource"),
            Map.entry(JDBC + "datasource.DelegatingDataSource", "getTargetDataSource"),
            Map.entry(JDBC + "datasource.LazyConnectionDataSourceProxy", "readOnlyDataSource"),
            Map.entry(JDBC + "datasource.DataSourceTransactionManager", "getDataSource"),
            Map.entry(JDBC + "support.JdbcAccessor", "getDataSource"),
            Map.entry(JDBC + "core.namedparam.NamedParameterJdbcTemplate", "getJdbcOperations"),
            Map.entry(JDBC + "core.simple.DefaultJdbcClient", "namedParamOps"),
            Map.entry("org.springframework.orm.jpa.AbstractEntityManagerFactoryBean", "getDataSource")));

    private final TlsComponent tls;
    private final SecuredUrls urls;
    private final @Nullable ClassLoader loader;

    /** The pools that had a secured URL when they were last initialised. */
    private final Set<Object> secured = Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

    DataSources(TlsComponent tls, SecuredUrls urls, @Nullable ClassLoader loader) {
        this.tls = tls;
        this.urls = urls;
        this.loader = loader;
    }

    @Override
    public List<Class<?>> types() {
        return BootVersions.present(HOLDERS.typesAnd(CLIENTS), loader);
    }

    @Override
    public List<Class<?>> eagerTypes() {
        return BootVersions.present(CLIENTS, loader);
    }

    @Override
    public List<Object> heldClients(Object holder) {
        if (holder instanceof DataSource wrapper
                && !HOLDERS.includes(holder)
                && !isPool(holder)
                && !isEmbedded(holder)) {
            return POOLS.stream()
                    .flatMap(pool -> Stream.ofNullable(unwrap(wrapper, pool)))
                    .toList();
        }
        return HOLDERS.heldBy(holder);
    }

    @Override
    @SuppressWarnings("ReferenceEquality")
    public void secure(Object client, ClientBean bean) {
        PoolSettings pool = PoolSettings.of(client);
        if (pool.url() == null
                || pool.setter() == null
                || heldClients(client).stream().anyMatch(DataSource.class::isInstance)) {
            return;
        }
        // A refresh binds a running pool again, and then initialises it again.
        if (pool.started() && !(client == bean.instance() && secured.contains(client))) {
            return;
        }
        String url = urls.secure(pool.url(), "the URL of " + bean);
        if (!url.equals(pool.url())) {
            PrivateAccess.call(client, pool.setter(), url);
        }
        if (secured.add(client) && PrivateAccess.isA(client, PoolSettings.TOMCAT)) {
            secureLaterUrls(client, bean);
        }
    }

    @Override
    public boolean isSecured(Object client, ClientBean bean) {
        PoolSettings pool = PoolSettings.of(client);
        if (pool.url() != null) {
            return urls.isSecured(pool.url(), pool.properties(), "the URL of " + bean);
        }
        // Bare settings, or a template with no data source, connect to nothing.
        return !(client instanceof DataSource)
                || isEmbedded(client)
                || (PrivateAccess.isA(client, ROUTING) && Routes.willBeFollowed(client, bean));
    }

    @Override
    public Object decorate(Object exposed, ClientBean bean) {
        if (!PrivateAccess.isA(bean.instance(), ROUTING)) {
            return exposed;
        }
        Routes routes = new Routes(this, bean);
        return routes.follow(tls, exposed, call -> {
            if (!call.getMethod().getName().equals("getConnection") || routes.guardAllIfOverridden(call, ROUTING)) {
                return call.proceed();
            }
            DataSource route = (DataSource) routes.choose("determineTargetDataSource");
            @Nullable Object[] login = call.getArguments();
            return login.length == 0
                    ? routes.guard(route).getConnection()
                    : routes.guard(route).getConnection((String) login[0], (String) login[1]);
        });
    }

    @Override
    public boolean isOpaqueWrapper(Object replacement) {
        return PoolSettings.of(replacement).url() == null
                && heldClients(replacement).stream().allMatch(this::isOpaqueWrapper);
    }

    @Override
    public String advice() {
        return "Give it its URL from the bean JdbcTls, or let this context make it with DataSourceBuilder, as a pool of"
                + " Hikari, Tomcat or DBCP2 that has a URL and has not yet connected.";
    }

    /** Tomcat's pool reads its URL for each connection, so a new one is secured before the pool can see it. */
    private void secureLaterUrls(Object pool, ClientBean bean) {
        MethodInterceptor securing = call -> {
            if (call.getMethod().getName().equals("setUrl") && call.getArguments()[0] instanceof String url) {
                call.getArguments()[0] = urls.secure(url, "the URL of " + bean);
            }
            return call.proceed();
        };
        BeanProxies.intercept(Objects.requireNonNull(PrivateAccess.call(pool, "getPoolProperties")), securing)
                .ifPresent(settings -> BootVersions.set(pool, "setPoolProperties", settings));
    }

    private static boolean isPool(Object source) {
        return POOLS.stream().anyMatch(pool -> PrivateAccess.isA(source, pool));
    }

    private static boolean isEmbedded(Object source) {
        return PrivateAccess.isA(source, JDBC + "datasource.embedded.EmbeddedDatabaseFactory$EmbeddedDataSourceProxy");
    }

    private @Nullable Object unwrap(DataSource wrapper, String typeName) {
        try {
            Class<?> type = ClassUtils.forName(typeName, loader);
            return wrapper.isWrapperFor(type) ? wrapper.unwrap(type) : null;
        } catch (ClassNotFoundException | SQLException | UnsupportedOperationException | IllegalStateException other) {
            return null;
        }
    }
}
