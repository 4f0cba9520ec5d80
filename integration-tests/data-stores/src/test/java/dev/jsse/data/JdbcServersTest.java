package dev.jsse.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.zaxxer.hikari.HikariDataSource;
import dev.jsse.kit.App;
import dev.jsse.kit.ClientTest;
import dev.jsse.kit.Loopback;
import dev.jsse.kit.TlsTerminator;
import dev.jsse.spring.boot.TlsContexts;
import dev.jsse.spring.boot.data.JdbcTls;
import dev.jsse.testing.Failures;
import dev.jsse.testing.TestFiles;
import java.nio.file.Path;
import java.sql.SQLException;
import javax.sql.DataSource;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.jdbc.DataSourceBuilder;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.util.StringUtils;

/** Boot's pools and migrations against the servers' own TLS, which admits alice only by her certificate. */
@Tag("debian")
class JdbcServersTest extends ClientTest {

    @ParameterizedTest
    @CsvSource({
        "postgresql, com.zaxxer.hikari.HikariDataSource",
        "mariadb, com.zaxxer.hikari.HikariDataSource",
        "mysql, com.zaxxer.hikari.HikariDataSource",
        "postgresql, org.apache.tomcat.jdbc.pool.DataSource",
        "mariadb, org.apache.commons.dbcp2.BasicDataSource",
        "mysql, org.springframework.jdbc.datasource.SimpleDriverDataSource"
    })
    void theFlagAloneEnablesTls(String driver, String pool) {
        properties.put("spring.datasource.url", url(driver));
        properties.put("spring.datasource.username", "alice");
        properties.put("spring.datasource.type", pool);
        assertThat(user(boot("DataSource").getBean(DataSource.class))).startsWith("alice");

        trust(FOREIGN_CA);
        assertThatThrownBy(() -> user(boot("DataSource").getBean(DataSource.class)))
                .hasStackTraceContaining("Refused the server");
    }

    /** The server's alert races with its hanging up, so the reason varies. */
    @ParameterizedTest
    @ValueSource(strings = {"postgresql", "mariadb", "mysql"})
    void ourOwnExpiredCertificateIsNamed(String driver) {
        identity(CA.issue("alice").expired().build());
        App app = start("jdbc");
        Failures failures = Failures.of(app.getBean(TlsContexts.class).global().orElseThrow());
        String url = app.getBean(JdbcTls.class).url(url(driver) + "?user=alice");
        for (int attempt = 0; attempt < 10; attempt++) {
            assertThatThrownBy(() -> user(new DriverManagerDataSource(url))).hasCauseInstanceOf(SQLException.class);
            assertThat(failures.take())
                    .singleElement()
                    .asString()
                    .contains("The certificate that we presented has expired", "Renew", "ssl.config.key-managers");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"postgresql", "mariadb", "mysql"})
    void aServerWithoutTlsIsRefused(String driver) {
        Loopback plain = closing(
                driver.equals("postgresql")
                        ? SqlWireProtocols.postgresWithoutTls()
                        : SqlWireProtocols.mysqlWithoutTls());
        String url = url(driver, plain.port()) + "?user=anyone";
        assertThat(user(new DriverManagerDataSource(url))).startsWith("anyone");

        String secured = start("jdbc").getBean(JdbcTls.class).url(url);
        assertThatThrownBy(() -> user(new DriverManagerDataSource(secured)))
                .satisfies(
                        failure -> assertThat(failure.getCause().getMessage()).containsIgnoringCase("ssl"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"postgresql", "mariadb", "mysql"})
    void aServerIsKnownByItsSpiffeId(String driver) {
        config("client-parameters.hostname-verification", false);
        config("client-parameters.allowed-peers", "spiffe://example.org/db");
        JdbcTls tls = start("jdbc").getBean(JdbcTls.class);
        var wire = driver.equals("postgresql") ? SqlWireProtocols.POSTGRES : SqlWireProtocols.MYSQL;
        TlsTerminator right =
                front(wire, CA.issue("db").names("spiffe://example.org/db").build());
        TlsTerminator wrong =
                front(wire, CA.issue("web").names("spiffe://example.org/web").build());
        assertThat(user(new DriverManagerDataSource(tls.url(url(driver, right.port()) + "?user=anyone"))))
                .startsWith("anyone");
        assertRefuses(
                server -> user(new DriverManagerDataSource(tls.url(url(driver, wrong.port()) + "?user=anyone"))),
                wrong);
    }

    @ParameterizedTest
    @ValueSource(strings = {"flyway.url", "flyway.user", "liquibase.url", "liquibase.user", "sql.init.username"})
    void aMigrationsOwnDataSourceIsSecured(String key) {
        String table = key.replace('.', '_');
        Path script = TestFiles.write(
                folder.resolve("V1__table.sql"), "create table " + table + " as select current_user as maker");
        properties.put("spring.datasource.url", url("postgresql"));
        properties.put("spring.datasource.username", "anyone");
        if (key.endsWith("url")) {
            properties.put("spring." + key, url("postgresql"));
        }
        properties.put("spring.flyway.user", "alice");
        properties.put("spring.flyway.table", table + "_history");
        properties.put("spring.flyway.baseline-on-migrate", true);
        properties.put("spring.flyway.baseline-version", 0);
        // Boot connects to learn the vendor, before Flyway's bean exists.
        properties.put("spring.flyway.locations", "filesystem:" + folder + ",classpath:{vendor}");
        properties.put("spring.liquibase.user", "alice");
        properties.put("spring.liquibase.analytics-enabled", false);
        properties.put("spring.liquibase.change-log", "file:" + script);
        properties.put("spring.sql.init.username", "alice");
        properties.put("spring.sql.init.password", "unused");
        properties.put("spring.sql.init.mode", "always");
        properties.put("spring.sql.init.schema-locations", "file:" + script);
        App app = boot(
                key.startsWith("sql")
                        ? "DataSource|(DataSource|Sql)Initialization"
                        : "DataSource|" + StringUtils.capitalize(key.substring(0, key.indexOf('.'))));
        assertThat(new JdbcTemplate(app.getBean(DataSource.class))
                        .queryForObject("select maker from " + table, String.class))
                .isEqualTo("alice");
    }

    @Test
    void aSecondDataSourceHasAContextOfItsOwn() {
        DataStoreAssertions.otherContext(this);
        TlsTerminator front = front(SqlWireProtocols.POSTGRES, SERVER);
        String url = url("postgresql", front.port()) + "?user=anyone";
        App app = start("jdbc", App.NO_PARTS, own -> {
            own.registerBean("orders", HikariDataSource.class, () -> pool(url));
            own.registerBean(
                    "reports",
                    HikariDataSource.class,
                    () -> pool(own.getBean(JdbcTls.class).url(url, DataStoreAssertions.other(own))));
        });
        user(app.getBean("orders", DataSource.class));
        assertThat(front.last().client()).isEqualTo("alice");
        user(app.getBean("reports", DataSource.class));
        assertThat(front.last().client()).isEqualTo("bob");
    }

    /** Start-up refuses each known way to replace the factory. This is for one that no check of ours sees. */
    @Test
    void mysqlTrustsNobodyIfOurFactoryIsReplaced() {
        String secured = start("jdbc").getBean(JdbcTls.class).url(url("mysql", 1) + "?user=anyone");
        TlsTerminator jvmTrusts = front(SqlWireProtocols.MYSQL, FOREIGN_SERVER);
        String replaced = secured.replace(":1/", ":" + jvmTrusts.port() + "/")
                .replaceFirst("&propertiesTransform=[^&]*", "")
                .replaceFirst("socketFactory=[^&]*", "socketFactory=com.mysql.cj.protocol.StandardSocketFactory");
        assertRefuses(server -> user(new DriverManagerDataSource(replaced)), jvmTrusts);
    }

    private App boot(String parts) {
        return start("jdbc", parts, app -> {});
    }

    private static HikariDataSource pool(String url) {
        HikariDataSource pool =
                DataSourceBuilder.create().type(HikariDataSource.class).url(url).build();
        pool.setMaximumPoolSize(1);
        return pool;
    }

    private static String url(String driver) {
        return url(driver, (driver.equals("postgresql") ? Servers.POSTGRES : Servers.MARIADB).get());
    }

    private static String url(String driver, int port) {
        return "jdbc:" + driver + "://localhost:" + port + (driver.equals("postgresql") ? "/postgres" : "/");
    }

    private static String user(DataSource source) {
        return new JdbcTemplate(source).queryForObject("select current_user", String.class);
    }
}
