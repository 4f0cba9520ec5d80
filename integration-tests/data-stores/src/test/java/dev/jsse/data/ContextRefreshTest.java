package dev.jsse.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.kit.App;
import dev.jsse.kit.Loopback;
import dev.jsse.kit.TlsTerminator;
import dev.jsse.kit.WireProtocol;
import java.util.List;
import java.util.function.Consumer;
import javax.sql.DataSource;
import org.apache.commons.dbcp2.BasicDataSource;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.cloud.context.config.ContextRefreshedWithApplicationEvent;
import org.springframework.cloud.context.config.annotation.RefreshScope;
import org.springframework.cloud.context.refresh.ContextRefresher;
import org.springframework.context.annotation.Bean;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.ldap.core.ContextSource;
import org.springframework.ldap.core.support.LdapContextSource;

/** Spring Cloud's own refresh, which binds a bean again or replaces it, moves a client to another server. */
class ContextRefreshTest extends PostgresFixture {

    @EnableConfigurationProperties
    static class BoundPool {

        @Bean
        @ConfigurationProperties("client")
        BasicDataSource client() {
            return new BasicDataSource();
        }
    }

    @EnableConfigurationProperties
    static class BoundDataSource {

        @Bean
        @ConfigurationProperties("client")
        DriverManagerDataSource client() {
            return new DriverManagerDataSource();
        }
    }

    @EnableConfigurationProperties
    static class ScopedPool {

        @Bean
        @RefreshScope
        @ConfigurationProperties("client")
        DataSource client() {
            return new BasicDataSource();
        }
    }

    @EnableConfigurationProperties
    static class BoundDirectory {

        @Bean
        @ConfigurationProperties("client")
        LdapContextSource client() {
            return new LdapContextSource();
        }
    }

    @EnableConfigurationProperties
    static class ScopedDirectory {

        @Bean
        @RefreshScope
        @ConfigurationProperties("client")
        LdapContextSource client() {
            return new LdapContextSource();
        }
    }

    @ParameterizedTest
    @ValueSource(classes = {BoundPool.class, BoundDataSource.class, ScopedPool.class})
    void aDataSourceKeepsTheContext(Class<?> configuration) {
        assertKeepsTheContext(
                "jdbc",
                configuration,
                postgresWire(),
                "jdbc:postgresql://localhost:%d/shop",
                app -> new JdbcTemplate(app.getBean(DataSource.class)).execute("select 1"));
    }

    @ParameterizedTest
    @ValueSource(classes = {BoundDirectory.class, ScopedDirectory.class})
    void aContextSourceKeepsTheContext(Class<?> configuration) {
        assertKeepsTheContext(
                "ldap",
                configuration,
                closing(new Loopback().serve(peer -> {}))::port,
                "ldaps://localhost:%d",
                app -> app.getBean(ContextSource.class).getContext("cn=admin", "hunter2"));
    }

    /** Each server hangs up after the handshake, so each call fails. */
    private void assertKeepsTheContext(
            String component, Class<?> configuration, WireProtocol wire, String url, Consumer<App> call) {
        TlsTerminator first = front(wire, SERVER);
        TlsTerminator second = front(wire, SERVER);
        TlsTerminator foreign = front(wire, FOREIGN_SERVER);
        properties.put("client.url", url.formatted(first.port()));
        App app = start(component, "Refresh|ConfigurationPropertiesRebinder", own -> own.register(configuration));
        assertThatThrownBy(() -> call.accept(app)).isInstanceOf(RuntimeException.class);
        for (TlsTerminator next : List.of(second, foreign)) {
            properties.put("client.url", url.formatted(next.port()));
            // The refresher learns of the SpringApplication from this event.
            app.publishEvent(new ContextRefreshedWithApplicationEvent(new SpringApplication(), new String[0], app));
            app.getBean(ContextRefresher.class).refresh();
            assertThatThrownBy(() -> call.accept(app)).isInstanceOf(RuntimeException.class);
        }
        assertThat(first.visits()).extracting(TlsTerminator.Visit::client).containsOnly("alice");
        assertThat(second.visits()).extracting(TlsTerminator.Visit::client).containsOnly("alice");
        assertThat(foreign.connections()).isPositive();
        assertThat(foreign.visits()).isEmpty();
    }
}
