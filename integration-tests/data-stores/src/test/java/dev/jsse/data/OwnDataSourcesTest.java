package dev.jsse.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.verifyNoInteractions;

import dev.jsse.kit.App;
import dev.jsse.kit.Loopback;
import dev.jsse.kit.TlsTerminator;
import dev.jsse.spring.boot.data.JdbcTls;
import dev.jsse.testing.Unchecked;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Map;
import java.util.function.Consumer;
import javax.sql.DataSource;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mariadb.jdbc.MariaDbDataSource;
import org.springframework.beans.factory.InitializingBean;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.cloud.context.properties.ConfigurationPropertiesBeans;
import org.springframework.cloud.context.properties.ConfigurationPropertiesRebinder;
import org.springframework.context.annotation.Bean;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.core.namedparam.NamedParameterJdbcTemplate;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.AbstractDataSource;
import org.springframework.jdbc.datasource.DelegatingDataSource;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.jdbc.datasource.lookup.AbstractRoutingDataSource;
import org.springframework.ldap.core.ContextSource;
import org.springframework.ldap.core.support.LdapContextSource;

/** Data sources that the application subclasses, wraps, mocks or binds again. */
class OwnDataSourcesTest extends PostgresFixture {

    public static class Router extends AbstractRoutingDataSource {

        private String url;

        public void setUrl(String url) {
            this.url = url;
        }

        @Override
        public void afterPropertiesSet() {
            setTargetDataSources(Map.of("shop", new DriverManagerDataSource(url)));
            super.afterPropertiesSet();
        }

        @Override
        protected Object determineCurrentLookupKey() {
            return "shop";
        }
    }

    @ConfigurationProperties("router")
    public static class AnnotatedRouter extends Router {}

    @EnableConfigurationProperties
    static class BoundByMethod {

        @Bean
        @ConfigurationProperties("router")
        DataSource router() {
            return new Router();
        }
    }

    @EnableConfigurationProperties
    static class BoundByClass {

        @Bean
        DataSource router() {
            return new AnnotatedRouter();
        }
    }

    @Test
    void aRouterThatOverridesGetConnectionAndMakesItsRoutesOnDemandIsSecured() {
        TlsTerminator server = postgres();
        DataSource route = source(server);
        DataSource router = new Router() {
            @Override
            public void afterPropertiesSet() {}

            @Override
            protected DataSource determineTargetDataSource() {
                return route;
            }

            @Override
            public Connection getConnection() throws SQLException {
                Connection connection = super.getConnection();
                connection.setSchema("shop");
                return connection;
            }
        };
        assertSecured(with("jdbc", router).getBean(DataSource.class), server);
    }

    @ParameterizedTest
    @ValueSource(classes = {BoundByMethod.class, BoundByClass.class})
    void aRefreshMovesARouterToAnotherServer(Class<?> configuration) {
        TlsTerminator first = postgres();
        properties.put("router.url", url(first));
        App app = start("jdbc", App.NO_PARTS, own -> {
            own.register(configuration, ConfigurationPropertiesBeans.class);
            own.registerBean(
                    ConfigurationPropertiesRebinder.class,
                    () -> new ConfigurationPropertiesRebinder(own.getBean(ConfigurationPropertiesBeans.class)));
        });
        assertSecured(app.getBean(DataSource.class), first);

        TlsTerminator second = postgres();
        properties.put("router.url", url(second));
        app.getBean(ConfigurationPropertiesRebinder.class).rebind();
        assertSecured(app.getBean(DataSource.class), second);
    }

    @Test
    void aDataSourceThatSetsItselfUpIsSecured() {
        TlsTerminator server = postgres();
        class Own extends DriverManagerDataSource implements InitializingBean {
            @Override
            public void afterPropertiesSet() {
                setUrl(url(server));
            }
        }
        assertSecured(with("jdbc", new Own()).getBean(DataSource.class), server);
    }

    @Test
    void aDelegateThatSetsItselfUpIsSecured() {
        TlsTerminator server = postgres();
        DataSource own = new DelegatingDataSource() {
            @Override
            public void afterPropertiesSet() {
                setTargetDataSource(source(server));
            }
        };
        assertSecured(with("jdbc", own).getBean(DataSource.class), server);
    }

    @Test
    void aContextSourceThatSetsItselfUpIsSecured() {
        TlsTerminator server = front(closing(new Loopback().serve(peer -> {}))::port, SERVER);
        ContextSource own = new LdapContextSource() {
            @Override
            public void afterPropertiesSet() {
                setUrl("ldaps://localhost:" + server.port());
                super.afterPropertiesSet();
            }
        };
        ContextSource source = with("ldap", own).getBean(ContextSource.class);
        assertThatThrownBy(() -> source.getContext("cn=admin", "hunter2")).isInstanceOf(RuntimeException.class);
        assertThat(server.last().client()).isEqualTo("alice");
    }

    @Test
    void mariadbsOwnDataSourceStartsWithASecuredUrl() {
        int port = closing(new Loopback()).port();
        App app = start(
                "jdbc",
                App.NO_PARTS,
                own -> own.registerBean(
                        DataSource.class,
                        () -> Unchecked.get(() -> new MariaDbDataSource(
                                own.getBean(JdbcTls.class).url("jdbc:mariadb://localhost:" + port + "/shop")))));
        assertThat(app.isRunning()).isTrue();
    }

    /** It may as well look a tenant up there, and connect somewhere else. */
    @Test
    void aTemplateOnAnOpaqueWrapperOfASecuredBeanMustBeExcepted() {
        TlsTerminator server = postgres();
        Consumer<App> beans = own -> {
            own.registerBean(DataSource.class, () -> source(server));
            own.registerBean("own", JdbcTemplate.class, () -> new JdbcTemplate(wrapper(own.getBean(DataSource.class))));
        };
        assertStops(() -> start("jdbc", App.NO_PARTS, beans), "jdbc", "'own', which connects with a");

        properties.put("ssl.component.jdbc.except", "own");
        assertSecured(
                start("jdbc", App.NO_PARTS, beans).getBean(JdbcTemplate.class).getDataSource(), server);
    }

    @Test
    void exceptTakesAnAlias() {
        DriverManagerDataSource legacy = new DriverManagerDataSource(url(postgres()));
        properties.put("ssl.component.jdbc.except", "legacy");

        start("jdbc", App.NO_PARTS, own -> {
            own.registerBean("source", DataSource.class, () -> legacy);
            own.registerAlias("source", "legacy");
        });

        assertThat(legacy.getUrl()).endsWith("/shop");
    }

    @Test
    @Tag("slow")
    void aMockThatATemplateHoldsIsNotCalled() {
        DataSource source = mock(DataSource.class);
        JdbcTemplate template = mock(JdbcTemplate.class);
        NamedParameterJdbcTemplate named = mock(NamedParameterJdbcTemplate.class);
        start("jdbc", App.NO_PARTS, own -> {
            own.getBeanFactory().registerSingleton("template", template);
            own.getBeanFactory().registerSingleton("named", named);
            own.getBeanFactory().registerSingleton("source", source);
            own.registerBean("second", JdbcClient.class, () -> JdbcClient.create(source));
            own.registerBean("first", JdbcClient.class, () -> JdbcClient.create(template));
        });
        verifyNoInteractions(template, named, source);
    }

    private static DataSource wrapper(DataSource source) {
        return new AbstractDataSource() {
            @Override
            public Connection getConnection() throws SQLException {
                return source.getConnection();
            }

            @Override
            public Connection getConnection(String user, String password) throws SQLException {
                return source.getConnection(user, password);
            }
        };
    }
}
