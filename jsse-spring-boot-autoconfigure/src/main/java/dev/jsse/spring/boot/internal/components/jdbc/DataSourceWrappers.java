package dev.jsse.spring.boot.internal.components.jdbc;

import static dev.jsse.spring.boot.internal.components.reflect.PrivateAccess.call;
import static dev.jsse.spring.boot.internal.components.reflect.PrivateAccess.field;
import static dev.jsse.spring.boot.internal.components.reflect.PrivateAccess.isA;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/** Looks behind the data sources that take their connections from others. */
final class DataSourceWrappers {

    private static final String SPRING = "org.springframework.jdbc.datasource.";

    private DataSourceWrappers() {}

    /** All that the data source may take a connection from; that is itself if we can't see further. */
    static List<Object> poolsBehind(Object source) {
        if (isA(source, SPRING + "embedded.EmbeddedDatabaseFactory$EmbeddedDataSourceProxy")) {
            return List.of();
        }
        List<Object> pools = new ArrayList<>();
        boolean wraps = false;
        for (Object target : targets(source)) {
            if (target instanceof DataSource) {
                wraps = true;
                pools.addAll(poolsBehind(target));
            }
        }
        return wraps ? pools : List.of(source);
    }

    private static List<@Nullable Object> targets(Object source) {
        List<@Nullable Object> found = new ArrayList<>();
        if (isA(source, PoolSettings.HIKARI_CONFIG) || isA(source, PoolSettings.TOMCAT)) {
            found.add(call(source, "getDataSource"));
        } else if (isA(source, SPRING + "lookup.AbstractRoutingDataSource")) {
            for (String routes : List.of("targetDataSources", "resolvedDataSources")) {
                if (field(source, routes) instanceof Map<?, ?> map) {
                    found.addAll(map.values());
                }
            }
            found.add(field(source, "defaultTargetDataSource"));
            found.add(field(source, "resolvedDefaultDataSource"));
        } else if (isA(source, SPRING + "DelegatingDataSource")) {
            found.add(call(source, "getTargetDataSource"));
            if (isA(source, SPRING + "LazyConnectionDataSourceProxy")) {
                found.add(field(source, "readOnlyDataSource"));
            }
        } else if (source instanceof DataSource other
                && !isA(source, PoolSettings.DBCP)
                && !isA(source, PoolSettings.UNPOOLED)) {
            for (String type :
                    List.of(PoolSettings.HIKARI, PoolSettings.TOMCAT, PoolSettings.DBCP, PoolSettings.UNPOOLED)) {
                found.add(unwrap(other, type));
            }
        }
        return found;
    }

    private static @Nullable Object unwrap(DataSource wrapper, String typeName) {
        try {
            Class<?> type = ClassUtils.forName(typeName, null);
            return wrapper.isWrapperFor(type) ? wrapper.unwrap(type) : null;
        } catch (ClassNotFoundException | SQLException | UnsupportedOperationException notThatOne) {
            return null;
        }
    }
}
