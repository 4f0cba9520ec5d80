package dev.jsse.spring.boot.internal.components.jdbc;

import static dev.jsse.spring.boot.internal.boot.BootVersions.get;
import static dev.jsse.spring.boot.internal.components.reflect.PrivateAccess.field;
import static dev.jsse.spring.boot.internal.components.reflect.PrivateAccess.isA;

import java.util.Objects;
import java.util.Properties;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/**
 * The settings of a data source that connects by itself. Pools are known by name, so none need be on the class path.
 *
 * @param url null if it connects in a way that we can't see
 * @param setter the method that replaces its URL, or null if there is none
 */
record PoolSettings(
        @Nullable String url,
        Properties properties,
        @Nullable String setter,
        boolean started) {

    static final String HIKARI_CONFIG = "com.zaxxer.hikari.HikariConfig";
    static final String HIKARI = "com.zaxxer.hikari.HikariDataSource";
    static final String TOMCAT = "org.apache.tomcat.jdbc.pool.DataSourceProxy";
    static final String DBCP = "org.apache.commons.dbcp2.BasicDataSource";
    static final String UNPOOLED = "org.springframework.jdbc.datasource.AbstractDriverBasedDataSource";

    static PoolSettings of(Object source) {
        if (isA(source, HIKARI_CONFIG)) {
            boolean started = isA(source, HIKARI) && get(source, "getHikariPoolMXBean") != null;
            return get(source, "getDataSourceClassName") != null
                    ? fixed(null)
                    : known(source, "JdbcUrl", get(source, "getDataSourceProperties"), started);
        }
        if (isA(source, TOMCAT)) {
            return get(source, "getDataSourceJNDI") != null
                    ? fixed(null)
                    : known(source, "Url", get(source, "getDbProperties"), field(source, "pool") != null);
        }
        if (isA(source, DBCP)) {
            return known(source, "Url", field(source, "connectionProperties"), field(source, "dataSource") != null);
        }
        if (isA(source, UNPOOLED)) {
            return known(source, "Url", get(source, "getConnectionProperties"), false);
        }
        // Another kind passes if it shows a URL from JdbcTls, or an in-process one.
        return fixed(Stream.of("getJdbcUrl", "getUrl", "getURL")
                .filter(getter -> ClassUtils.hasMethod(source.getClass(), getter))
                .findFirst()
                .map(getter -> get(source, getter))
                .map(Object::toString)
                .orElse(null));
    }

    private static PoolSettings known(Object source, String url, @Nullable Object properties, boolean started) {
        return new PoolSettings(
                (String) get(source, "get" + url),
                Objects.requireNonNullElseGet((Properties) properties, Properties::new),
                "set" + url,
                started);
    }

    private static PoolSettings fixed(@Nullable String url) {
        return new PoolSettings(url, new Properties(), null, false);
    }

    /** Both the URL and the properties may hold a password. */
    @Override
    public String toString() {
        return "a pool's settings";
    }
}
