package dev.jsse.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.zaxxer.hikari.HikariDataSource;
import dev.jsse.TlsConfigurationException;
import dev.jsse.kit.App;
import dev.jsse.kit.ClientTest;
import dev.jsse.kit.Loopback;
import dev.jsse.kit.Row;
import dev.jsse.kit.TlsTerminator;
import dev.jsse.kit.WireProtocol;
import io.r2dbc.spi.ConnectionFactory;
import java.io.IOException;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.net.Socket;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.springframework.aop.support.AopUtils;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.cloud.context.properties.ConfigurationPropertiesBeans;
import org.springframework.cloud.context.properties.ConfigurationPropertiesRebinder;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Lazy;
import org.springframework.data.redis.connection.lettuce.LettuceConnectionFactory;
import org.springframework.data.redis.core.StringRedisTemplate;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.core.namedparam.NamedParameterJdbcTemplate;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.jdbc.datasource.LazyConnectionDataSourceProxy;
import org.springframework.jdbc.datasource.lookup.AbstractRoutingDataSource;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.orm.jpa.LocalContainerEntityManagerFactoryBean;
import org.springframework.r2dbc.connection.lookup.AbstractRoutingConnectionFactory;
import org.springframework.security.authentication.AuthenticationManager;
import org.springframework.security.authentication.ProviderManager;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.ldap.DefaultSpringSecurityContextSource;
import org.springframework.security.ldap.authentication.BindAuthenticator;
import org.springframework.security.ldap.authentication.LdapAuthenticationProvider;
import reactor.core.publisher.Mono;

/** Clients that are no beans, and clients that change after start-up. */
class HeldAndChangedClientsTest extends ClientTest {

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

    @EnableConfigurationProperties
    static class BoundPool {

        @Bean
        @ConfigurationProperties("pool")
        org.apache.tomcat.jdbc.pool.DataSource pool() {
            return new org.apache.tomcat.jdbc.pool.DataSource();
        }
    }

    static class LazyUser {

        @Bean
        JdbcTemplate template(@Lazy DataSource source) {
            return new JdbcTemplate(source);
        }
    }

    @Test
    void eachKindOfTemplateSecuresItsOwnPool() {
        List<Function<DataSource, Object>> holders = List.of(
                JdbcTemplate::new,
                NamedParameterJdbcTemplate::new,
                JdbcClient::create,
                JdbcTransactionManager::new,
                HeldAndChangedClientsTest::entityManagerFactory);
        for (Function<DataSource, Object> holder : holders) {
            TlsTerminator server = postgres();
            HikariDataSource pool = closing(new HikariDataSource());
            pool.setJdbcUrl(url(server));
            with("jdbc", holder.apply(pool));
            assertSecured(new DriverManagerDataSource(pool.getJdbcUrl()), server);
        }
    }

    @Test
    void aTemplateOnALazyOrAnOpaqueBeanStarts() {
        TlsTerminator server = postgres();
        BeanPostProcessor hiding = new BeanPostProcessor() {
            @Override
            public Object postProcessAfterInitialization(Object bean, String name) {
                InvocationHandler opaque =
                        (proxy, method, arguments) -> method.getName().equals("isWrapperFor")
                                ? false
                                : AopUtils.invokeJoinpointUsingReflection(bean, method, arguments);
                return bean instanceof DataSource
                        ? Proxy.newProxyInstance(
                                DataSource.class.getClassLoader(), new Class<?>[] {DataSource.class}, opaque)
                        : bean;
            }
        };
        App app = start("jdbc", App.NO_PARTS, own -> {
            own.register(LazyUser.class);
            own.registerBean(BeanPostProcessor.class, () -> hiding);
            own.registerBean("source", DataSource.class, () -> source(server));
            own.registerBean("direct", JdbcTemplate.class, () -> new JdbcTemplate(own.getBean(DataSource.class)));
        });
        assertSecured(app.getBean("template", JdbcTemplate.class).getDataSource(), server);
        assertSecured(app.getBean("direct", JdbcTemplate.class).getDataSource(), server);
    }

    @Test
    void aTemplateOnItsOwnLettuceFactoryStopsStartUpUnlessItIsExcepted() {
        StringRedisTemplate template = new StringRedisTemplate(new LettuceConnectionFactory("localhost", 1));
        assertStops(() -> with("redis", template), "redis", "'own', which connects with a");
        properties.put("ssl.component.redis.except", "own");
        assertThat(with("redis", template).isRunning()).isTrue();
    }

    @Test
    void anLdapProviderSecuresItsOwnContextSource() {
        TlsTerminator server = front(LdapTest.WIRE, SERVER);
        var source = new DefaultSpringSecurityContextSource("ldaps://localhost:" + server.port());
        source.afterPropertiesSet();
        BindAuthenticator authenticator = new BindAuthenticator(source);
        authenticator.setUserDnPatterns(new String[] {"cn={0}"});
        AuthenticationManager manager = with("ldap", new ProviderManager(new LdapAuthenticationProvider(authenticator)))
                .getBean(AuthenticationManager.class);
        assertThatThrownBy(() -> manager.authenticate(new UsernamePasswordAuthenticationToken("admin", "wrong")))
                .hasMessageContaining("Bad credentials");
        assertThat(server.last().client()).isEqualTo("alice");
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
    void aRouterThatCannotBeFollowedMustShowItsRoutes() {
        TlsTerminator server = postgres();
        assertSecured(with("jdbc", new FinalTenants(source(server))).getBean(FinalTenants.class), server);

        LazyConnectionDataSourceProxy wrapper = new LazyConnectionDataSourceProxy(new Tenants(source(server)));
        assertStops(() -> with("jdbc", wrapper), "jdbc", "'own', which connects with a");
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

    private App with(String component, Object bean) {
        return start(component, App.NO_PARTS, own -> own.registerBean("own", Object.class, () -> bean));
    }

    /** It hangs up after the handshake. */
    private TlsTerminator postgres() {
        Loopback hangsUp = closing(new Loopback().serve(peer -> {}));
        WireProtocol wire = new WireProtocol() {
            @Override
            public int backendPort() {
                return hangsUp.port();
            }

            @Override
            public void awaitTls(Socket client) throws IOException {
                SqlWireProtocols.POSTGRES.awaitTls(client);
            }
        };
        return front(wire, SERVER);
    }

    private static void assertSecured(DataSource source, TlsTerminator server) {
        int before = server.visits().size();
        assertThatThrownBy(source::getConnection).isInstanceOf(SQLException.class);
        assertThat(server.visits()).hasSizeGreaterThan(before);
        assertThat(server.last().client()).isEqualTo("alice");
    }

    private static String url(TlsTerminator server) {
        return "jdbc:postgresql://localhost:" + server.port() + "/shop";
    }

    private static DataSource source(TlsTerminator server) {
        return new DriverManagerDataSource(url(server));
    }

    /** It does not initialise, which would need a JPA provider. */
    private static Object entityManagerFactory(DataSource source) {
        LocalContainerEntityManagerFactoryBean factory = new LocalContainerEntityManagerFactoryBean() {
            @Override
            public void afterPropertiesSet() {}

            @Override
            public void afterSingletonsInstantiated() {}

            @Override
            public void destroy() {}
        };
        factory.setDataSource(source);
        return factory;
    }
}
