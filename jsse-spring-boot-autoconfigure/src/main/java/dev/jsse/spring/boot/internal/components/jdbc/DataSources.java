package dev.jsse.spring.boot.internal.components.jdbc;

import dev.jsse.spring.boot.TlsClientAdapter;
import dev.jsse.spring.boot.internal.boot.BootVersions;
import dev.jsse.spring.boot.internal.components.guard.Exemptions;
import dev.jsse.spring.boot.internal.components.guard.Routes;
import dev.jsse.spring.boot.internal.components.reflect.BeanProxies;
import dev.jsse.spring.boot.internal.components.reflect.ObjectGraph;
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
    private static final String FLYWAY = "org.flywaydb.core.Flyway";
    private static final String LIQUIBASE = "liquibase.integration.spring.SpringLiquibase";
    private static final String JPA = "org.springframework.orm.jpa.AbstractEntityManagerFactoryBean";
    private static final String EMBEDDED_FACTORY = JDBC + "datasource.embedded.EmbeddedDatabaseFactory";
    private static final String DELEGATING = JDBC + "datasource.DelegatingDataSource";
    private static final List<String> CLIENTS =
            List.of(DataSource.class.getName(), PoolSettings.HIKARI_CONFIG, FLYWAY, LIQUIBASE, JPA);
    private static final List<String> POOLS =
            List.of(PoolSettings.HIKARI, PoolSettings.TOMCAT, PoolSettings.DBCP, PoolSettings.UNPOOLED);

    private final Routes routes;
    private final SecuredUrls urls;
    private final @Nullable ClassLoader loader;

    /** The pools that had a secured URL when they were last initialised. */
    private final Set<Object> secured = Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

    DataSources(Exemptions exemptions, SecuredUrls urls) {
        this.routes = new Routes(
                exemptions,
                DataSource.class,
                JDBC + "datasource.lookup.AbstractRoutingDataSource",
                "getConnection",
                "determineTargetDataSource");
        this.urls = urls;
        this.loader = exemptions.beans().getBeanClassLoader();
    }

    @Override
    public List<Class<?>> types() {
        return BootVersions.present(CLIENTS, loader);
    }

    @Override
    public List<String> holderPackages() {
        return List.of(
                JDBC, "org.springframework.orm.", "org.springframework.security.", "liquibase.integration.spring.");
    }

    @Override
    public List<Object> wrappedClients(Object client) {
        if (PrivateAccess.isA(client, FLYWAY)) {
            return wrappedBy(Objects.requireNonNull(BootVersions.get(client, "getConfiguration")));
        }
        if (Stream.of(PoolSettings.HIKARI_CONFIG, PoolSettings.TOMCAT, JPA)
                .anyMatch(type -> PrivateAccess.isA(client, type))) {
            return wrappedBy(client);
        }
        // Spring's wrappers show their fields, and a router would pick a route to unwrap.
        return client instanceof DataSource wrapper && !isPool(client) && !isSpringsWrapper(client)
                ? POOLS.stream()
                        .flatMap(pool -> Stream.ofNullable(unwrap(wrapper, pool)))
                        .toList()
                : List.of();
    }

    @Override
    @SuppressWarnings("ReferenceEquality")
    public void secure(Object client, ClientBean bean) {
        routes.refuseIfHidden(client, bean);
        if (PrivateAccess.isA(client, DELEGATING)
                && BootVersions.get(client, "getTargetDataSource") instanceof DataSource target) {
            BootVersions.set(client, "setTargetDataSource", routes.followInWrapper(target, bean));
        } else if (PrivateAccess.isA(client, JPA) && wrappedBy(client).isEmpty()) {
            secureJpaUrl(client, bean);
        }
        PoolSettings pool = PoolSettings.of(client);
        if (pool.url() == null
                || pool.setter() == null
                || isLooseSettings(client, bean)
                || !wrappedClients(client).isEmpty()) {
            return;
        }
        // A refresh binds a running pool again, and then initialises it again.
        if (pool.started() && !(client == bean.instance() && secured.contains(client))) {
            return;
        }
        String url = urls.secure(pool.url(), "the URL of " + bean);
        if (!url.equals(pool.url())) {
            BootVersions.set(client, pool.setter(), url);
        }
        if (secured.add(client) && PrivateAccess.isA(client, PoolSettings.TOMCAT)) {
            secureLaterUrls(client, bean);
        }
    }

    @Override
    public boolean isSecured(Object client, ClientBean bean) {
        PoolSettings pool = PoolSettings.of(client);
        if (pool.url() != null && !isLooseSettings(client, bean)) {
            return urls.isSecured(pool.url(), pool.properties(), "the URL of " + bean);
        }
        // Bare settings, or a migration with no data source, connect to nothing.
        return !(client instanceof DataSource)
                || isEmbedded(client)
                || PrivateAccess.isA(bean.instance(), EMBEDDED_FACTORY)
                || routes.willBeFollowed(client, bean);
    }

    @Override
    public Object decorate(Object exposed, ClientBean bean) {
        return routes.follow(exposed, bean);
    }

    @Override
    public boolean isOpaqueWrapper(Object replacement) {
        return PoolSettings.of(replacement).url() == null
                && Stream.concat(
                                wrappedClients(replacement).stream(),
                                ObjectGraph.fields(
                                        replacement, type -> type.getName().startsWith(JDBC)))
                        .filter(DataSource.class::isInstance)
                        .allMatch(this::isOpaqueWrapper);
    }

    @Override
    public String advice() {
        return "Give it its URL from the bean JdbcTls, or let this context make it with DataSourceBuilder, as a pool of"
                + " Hikari, Tomcat or DBCP2 that has a URL and has not yet connected.";
    }

    /** With no data source, a JPA provider makes its own pool. */
    @SuppressWarnings("unchecked")
    private void secureJpaUrl(Object factory, ClientBean bean) {
        ((Map<String, Object>) Objects.requireNonNull(BootVersions.get(factory, "getJpaPropertyMap")))
                .replaceAll((key, value) -> key.matches(".*\\.(jdbc|connection)\\.url")
                        ? urls.secure(String.valueOf(value), key + " in " + bean)
                        : value);
    }

    /** Tomcat's pool reads its URL for each connection, so a new one is secured before the pool can see it. */
    private void secureLaterUrls(Object pool, ClientBean bean) {
        MethodInterceptor securing = call -> {
            if (call.getMethod().getName().equals("setUrl") && call.getArguments()[0] instanceof String url) {
                call.getArguments()[0] = urls.secure(url, "the URL of " + bean);
            }
            return call.proceed();
        };
        Object settings = Objects.requireNonNull(BootVersions.get(pool, "getPoolProperties"));
        BeanProxies.intercept(settings, settings.getClass(), securing)
                .ifPresent(proxy -> BootVersions.set(pool, "setPoolProperties", proxy));
    }

    private static List<Object> wrappedBy(Object settings) {
        return Stream.ofNullable(BootVersions.get(settings, "getDataSource")).toList();
    }

    /** Settings that are neither a bean nor a pool may be meant for a pool in {@code except}. */
    @SuppressWarnings("ReferenceEquality")
    private static boolean isLooseSettings(Object client, ClientBean bean) {
        return !(client instanceof DataSource) && client != bean.instance();
    }

    private boolean isSpringsWrapper(Object source) {
        return routes.isRouter(source) || PrivateAccess.isA(source, DELEGATING) || isEmbedded(source);
    }

    private static boolean isPool(Object source) {
        return POOLS.stream().anyMatch(pool -> PrivateAccess.isA(source, pool));
    }

    private static boolean isEmbedded(Object source) {
        return PrivateAccess.isA(source, EMBEDDED_FACTORY + "$EmbeddedDataSourceProxy");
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
