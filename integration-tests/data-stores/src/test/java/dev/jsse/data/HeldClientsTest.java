package dev.jsse.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.mongodb.client.MongoClient;
import com.mongodb.client.MongoClients;
import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import dev.jsse.kit.App;
import dev.jsse.kit.TlsTerminator;
import io.r2dbc.spi.ConnectionFactory;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.springframework.aop.support.AopUtils;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.InitializingBean;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Lazy;
import org.springframework.data.mongodb.core.SimpleMongoClientDatabaseFactory;
import org.springframework.data.mongodb.core.convert.MappingMongoConverter;
import org.springframework.data.mongodb.core.convert.NoOpDbRefResolver;
import org.springframework.data.mongodb.core.mapping.MongoMappingContext;
import org.springframework.data.mongodb.gridfs.GridFsTemplate;
import org.springframework.data.redis.cache.RedisCacheManager;
import org.springframework.data.redis.connection.lettuce.LettuceConnectionFactory;
import org.springframework.data.redis.core.ReactiveStringRedisTemplate;
import org.springframework.data.redis.core.StringRedisTemplate;
import org.springframework.data.redis.listener.RedisMessageListenerContainer;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.core.namedparam.NamedParameterJdbcTemplate;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.core.simple.SimpleJdbcInsert;
import org.springframework.jdbc.core.support.JdbcDaoSupport;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.ldap.core.LdapClient;
import org.springframework.ldap.core.support.LdapContextSource;
import org.springframework.orm.jpa.LocalContainerEntityManagerFactoryBean;
import org.springframework.r2dbc.connection.R2dbcTransactionManager;
import org.springframework.r2dbc.core.DatabaseClient;
import org.springframework.security.authentication.AuthenticationManager;
import org.springframework.security.authentication.ProviderManager;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.authentication.dao.DaoAuthenticationProvider;
import org.springframework.security.ldap.DefaultSpringSecurityContextSource;
import org.springframework.security.ldap.authentication.BindAuthenticator;
import org.springframework.security.ldap.authentication.LdapAuthenticationProvider;
import org.springframework.security.ldap.authentication.ad.ActiveDirectoryLdapAuthenticationProvider;
import org.springframework.security.ldap.search.FilterBasedLdapUserSearch;
import org.springframework.security.ldap.userdetails.LdapUserDetailsManager;
import org.springframework.security.ldap.userdetails.LdapUserDetailsService;
import org.springframework.security.provisioning.JdbcUserDetailsManager;
import org.springframework.transaction.support.TransactionTemplate;

/** Clients that are no beans. */
@SuppressWarnings({"deprecation", "removal"})
class HeldClientsTest extends PostgresFixture {

    /** The application's own bean, which sets its pool up as it is initialised. */
    static class Orders implements InitializingBean {

        final DriverManagerDataSource source = new DriverManagerDataSource();
        final JdbcTemplate template = new JdbcTemplate(source);
        final HikariConfig forAnotherPool = new HikariConfig();
        final String url;

        Orders(String url) {
            this.url = url;
            forAnotherPool.setJdbcUrl("jdbc:oracle:thin:@localhost:1521/legacy");
        }

        @Override
        public void afterPropertiesSet() {
            source.setUrl(url);
        }
    }

    record SessionsFactory(DataSource source) implements FactoryBean<String> {

        @Override
        public String getObject() {
            return "sessions";
        }

        @Override
        public Class<?> getObjectType() {
            return String.class;
        }
    }

    @Configuration
    static class KeepsItsPool {

        final DriverManagerDataSource source = new DriverManagerDataSource("jdbc:postgresql://localhost:1/legacy");

        @Bean
        DataSource legacy() {
            return source;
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
                SimpleJdbcInsert::new,
                source -> Map.of("tenant", new JdbcTemplate(source)),
                source -> new TransactionTemplate(new JdbcTransactionManager(source)),
                JdbcUserDetailsManager::new,
                source -> new ProviderManager(new DaoAuthenticationProvider(new JdbcUserDetailsManager(source))),
                source -> {
                    JdbcDaoSupport dao = new JdbcDaoSupport() {};
                    dao.setDataSource(source);
                    return dao;
                },
                HeldClientsTest::entityManagerFactory);
        for (Function<DataSource, Object> holder : holders) {
            TlsTerminator server = postgres();
            HikariDataSource pool = closing(new HikariDataSource());
            pool.setJdbcUrl(url(server));
            with("jdbc", holder.apply(pool));
            assertSecured(new DriverManagerDataSource(pool.getJdbcUrl()), server);
        }
    }

    @Test
    void theApplicationsOwnBeanHasItsPoolSecuredUnlessItIsExcepted() {
        TlsTerminator server = postgres();
        assertSecured(with("jdbc", new Orders(url(server))).getBean(Orders.class).source, server);

        Orders plain = new Orders(url(server) + "?sslmode=disable");
        assertStops(() -> with("jdbc", plain), "jdbc", "sslmode=disable in the URL of the bean 'own'");
        properties.put("ssl.component.jdbc.except", "own");
        assertThat(with("jdbc", plain).getBean(Orders.class).source.getUrl()).isEqualTo(plain.url);
    }

    @Test
    void aFactoryBeansOwnPoolIsCheckedBesideItsProduct() {
        DataSource plain = new DriverManagerDataSource(url(postgres()) + "?sslmode=disable");
        assertStops(
                () -> start("jdbc", App.NO_PARTS, own -> {
                    own.registerBean("own", SessionsFactory.class, () -> new SessionsFactory(plain));
                    own.registerBean(StringBuilder.class, () -> new StringBuilder(own.getBean("own", String.class)));
                }),
                "jdbc",
                "'own'");
    }

    @Test
    void anExceptedBeanMayAlsoBeInAFieldOfItsConfiguration() {
        properties.put("ssl.component.jdbc.except", "legacy");

        App app = start("jdbc", App.NO_PARTS, own -> own.register(KeepsItsPool.class));

        assertThat(app.getBean(DriverManagerDataSource.class).getUrl()).endsWith("/legacy");
    }

    @Test
    void aTemplateMayHoldAParentsBeanThatIsExcepted() {
        DriverManagerDataSource legacy = new DriverManagerDataSource(url(postgres()) + "?sslmode=disable");
        App parent = closing(new App(Map.of()));
        parent.registerBean("legacy", DataSource.class, () -> legacy);
        parent.refresh();
        properties.put("ssl.component.jdbc.except", "legacy");

        start("jdbc", App.NO_PARTS, own -> {
            own.setParent(parent);
            own.registerBean(JdbcTemplate.class, () -> new JdbcTemplate(legacy));
        });

        assertThat(legacy.getUrl()).endsWith("?sslmode=disable");
    }

    @Test
    void eachHolderOfAPlainRedisOrR2dbcFactoryStopsStartUp() {
        LettuceConnectionFactory redis = new LettuceConnectionFactory("localhost", 1);
        RedisMessageListenerContainer listeners = new RedisMessageListenerContainer();
        listeners.setConnectionFactory(redis);
        for (Object holder :
                List.of(listeners, new ReactiveStringRedisTemplate(redis), RedisCacheManager.create(redis))) {
            assertStops(() -> with("redis", holder), "redis", "'own', which connects with a");
        }

        ConnectionFactory r2dbc = io.r2dbc.spi.ConnectionFactories.get("r2dbc:postgresql://anyone@localhost:1");
        for (Object holder : List.of(DatabaseClient.create(r2dbc), new R2dbcTransactionManager(r2dbc))) {
            assertStops(() -> with("r2dbc", holder), "r2dbc", "'own', which connects with a");
        }
    }

    @Test
    void eachHolderOfAPlainMongoClientStopsStartUp() {
        MongoClient client =
                closing(MongoClients.create("mongodb://localhost:" + postgres().port()));
        GridFsTemplate files = new GridFsTemplate(
                new SimpleMongoClientDatabaseFactory(client, "shop"),
                new MappingMongoConverter(NoOpDbRefResolver.INSTANCE, new MongoMappingContext()));
        for (Object holder : List.of(client.getDatabase("shop"), files)) {
            assertStops(() -> with("mongodb", holder), "mongodb", "'own', which connects with a");
        }
    }

    @Test
    void eachHolderOfAContextSourceSecuresIt() {
        List<Function<LdapContextSource, Object>> holders = List.of(
                LdapClient::create,
                source -> new DaoAuthenticationProvider(new LdapUserDetailsManager(source)),
                source -> new LdapUserDetailsService(new FilterBasedLdapUserSearch("", "(cn={0})", source)));
        for (Function<LdapContextSource, Object> holder : holders) {
            TlsTerminator server = front(LdapTest.WIRE, SERVER);
            var source = new DefaultSpringSecurityContextSource("ldaps://localhost:" + server.port());
            source.afterPropertiesSet();

            with("ldap", holder.apply(source));

            assertThatThrownBy(() -> source.getContext("cn=admin", "wrong"))
                    .isInstanceOf(org.springframework.ldap.AuthenticationException.class);
            assertThat(server.last().client()).isEqualTo("alice");
        }
    }

    @Test
    void aJpaFactoryHasItsOwnUrlSecured() {
        TlsTerminator server = postgres();
        LocalContainerEntityManagerFactoryBean factory = entityManagerFactory(null);
        factory.getJpaPropertyMap().put("jakarta.persistence.jdbc.url", url(server));

        with("jdbc", factory);

        assertSecured(
                new DriverManagerDataSource((String) factory.getJpaPropertyMap().get("jakarta.persistence.jdbc.url")),
                server);
    }

    @Test
    void anActiveDirectoryProviderInAManagerStopsStartUp() {
        var provider = new ActiveDirectoryLdapAuthenticationProvider("localhost", "ldap://localhost:1");

        assertStops(() -> with("ldap", new ProviderManager(provider)), "ldap", "ActiveDirectory");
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

    /** It does not initialise, which would need a JPA provider. */
    private static LocalContainerEntityManagerFactoryBean entityManagerFactory(DataSource source) {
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
