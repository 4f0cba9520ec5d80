package dev.jsse.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.TlsConfigurationException;
import dev.jsse.kit.App;
import dev.jsse.kit.Row;
import dev.jsse.kit.TlsTerminator;
import io.r2dbc.spi.ConnectionFactory;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.cloud.context.properties.ConfigurationPropertiesBeans;
import org.springframework.cloud.context.properties.ConfigurationPropertiesRebinder;
import org.springframework.context.annotation.Bean;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DelegatingDataSource;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.jdbc.datasource.lookup.AbstractRoutingDataSource;
import org.springframework.r2dbc.connection.lookup.AbstractRoutingConnectionFactory;
import reactor.core.publisher.Mono;

/** Clients that change after start-up. */
class ChangedClientsTest extends PostgresFixture {

    static class Tenants extends AbstractRoutingDataSource {

        private final Map<Object, Object> routes = new HashMap<>();
        private Object current;

        Tenants(DataSource first) {
            routes.put(first, first);
            current = first;
        }

        @Override
        public void afterPropertiesSet() {
            setTargetDataSources(routes);
            super.afterPropertiesSet();
        }

        public void add(DataSource route) {
            routes.put(route, route);
            current = route;
            afterPropertiesSet();
        }

        @Override
        protected Object determineCurrentLookupKey() {
            return current;
        }
    }

    static final class FinalTenants extends Tenants {

        FinalTenants(DataSource first) {
            super(first);
        }
    }

    record DeclaredRouter(FinalTenants router) {

        @Bean
        DataSource tenants() {
            return router;
        }
    }

    @EnableConfigurationProperties
    static class BoundPool {

        @Bean
        @ConfigurationProperties("pool")
        org.apache.tomcat.jdbc.pool.DataSource pool() {
            return new org.apache.tomcat.jdbc.pool.DataSource();
        }
    }

    @Test
    void tomcatsPoolKeepsTheContextWhenARefreshBindsItAgain() {
        TlsTerminator first = postgres();
        properties.putAll(Map.of(
                "pool.url", url(first), "pool.initial-size", 0, "pool.driver-class-name", "org.postgresql.Driver"));
        App app = start("jdbc", App.NO_PARTS, own -> {
            own.register(BoundPool.class, ConfigurationPropertiesBeans.class);
            own.registerBean(
                    ConfigurationPropertiesRebinder.class,
                    () -> new ConfigurationPropertiesRebinder(own.getBean(ConfigurationPropertiesBeans.class)));
        });
        var pool = app.getBean(org.apache.tomcat.jdbc.pool.DataSource.class);
        assertSecured(pool, first);
        assertThat(pool.getPool()).isNotNull();

        TlsTerminator second = postgres();
        properties.put("pool.url", url(second));
        app.getBean(ConfigurationPropertiesRebinder.class).rebind();
        assertSecured(pool, second);

        // No connection can slip in between the binding and the guard.
        pool.setUrl(url(first));
        assertSecured(pool, first);
        assertStops(() -> pool.setUrl(url(second) + "?sslmode=disable"), "jdbc", "sslmode=disable");
        assertSecured(pool, first);
    }

    @Test
    void aRouterThatFillsItselfIsSecuredWithTheRoutesThatItGainsLater() {
        TlsTerminator first = postgres();
        Tenants tenants = with("jdbc", new Tenants(source(first))).getBean(Tenants.class);
        assertSecured(tenants, first);

        TlsTerminator second = postgres();
        tenants.add(source(second));
        assertSecured(tenants, second);

        TlsTerminator third = postgres();
        tenants.add(new DriverManagerDataSource(url(third) + "?sslmode=disable"));
        assertStops(tenants::getConnection, "jdbc", "sslmode=disable in the URL of the bean 'own'");
        assertThat(third.connections()).isZero();
    }

    @Test
    void aRouterThatKeepsItsRoutesToItselfIsSecured() {
        TlsTerminator server = postgres();
        DataSource router = new Tenants(source(postgres())) {
            @Override
            protected DataSource determineTargetDataSource() {
                return source(server);
            }
        };
        assertSecured(with("jdbc", router).getBean(DataSource.class), server);
    }

    @Test
    void aFinalRouterIsFollowedThroughTheTypeThatItsBeanDeclares() {
        TlsTerminator first = postgres();
        FinalTenants router = new FinalTenants(source(first));
        App app = start(
                "jdbc", App.NO_PARTS, own -> own.registerBean(DeclaredRouter.class, () -> new DeclaredRouter(router)));
        assertSecured(app.getBean(DataSource.class), first);

        TlsTerminator second = postgres();
        router.add(source(second));
        assertSecured(app.getBean(DataSource.class), second);
    }

    @Test
    void aRouterThatCannotBeFollowedStopsStartUp() {
        TlsTerminator server = postgres();
        assertStops(() -> with("jdbc", new FinalTenants(source(server))), "jdbc", "declare the bean as a DataSource");

        assertStops(
                () -> with("jdbc", new JdbcTemplate(new Tenants(source(server)))), "jdbc", "Make its router a bean");
    }

    @Test
    void aRouterInAWrapperIsFollowed() {
        Tenants router = new Tenants(source(postgres()));
        router.afterPropertiesSet();
        DataSource wrapper = with("jdbc", new DelegatingDataSource(router)).getBean(DataSource.class);

        TlsTerminator later = postgres();
        router.add(source(later));

        assertSecured(wrapper, later);
    }

    @Test
    void aReactiveRouterRefusesALaterRouteWithoutTheContext() {
        AtomicReference<ConnectionFactory> route = new AtomicReference<>();
        AbstractRoutingConnectionFactory router = new AbstractRoutingConnectionFactory() {
            @Override
            public void afterPropertiesSet() {}

            @Override
            protected Mono<ConnectionFactory> determineTargetConnectionFactory() {
                return Mono.just(route.get());
            }

            @Override
            protected Mono<Object> determineCurrentLookupKey() {
                return Mono.empty();
            }
        };
        App app = with("r2dbc", router);
        Runnable connect =
                () -> Mono.from(app.getBean(ConnectionFactory.class).create()).block(Row.PATIENCE);
        TlsTerminator server = postgres();
        route.set(io.r2dbc.spi.ConnectionFactories.get("r2dbc:postgresql://anyone@localhost:" + server.port()));
        assertStops(connect::run, "r2dbc", "'own'");
        assertThat(server.connections()).isZero();

        route.set(GuardContractTest.r2dbc(app, at(server.port())));
        assertThatThrownBy(connect::run).isNotInstanceOf(TlsConfigurationException.class);
        assertThat(server.last().client()).isEqualTo("alice");
    }
}
