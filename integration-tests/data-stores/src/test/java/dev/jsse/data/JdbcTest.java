package dev.jsse.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import dev.jsse.kit.App;
import dev.jsse.kit.ClientTest;
import dev.jsse.kit.Loopback;
import dev.jsse.spring.boot.data.JdbcTls;
import java.sql.DriverManager;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import javax.sql.DataSource;
import org.flywaydb.core.Flyway;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.mockito.Mockito;
import org.postgresql.ds.PGSimpleDataSource;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.SpringBootVersion;
import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.jdbc.datasource.LazyConnectionDataSourceProxy;
import org.springframework.jdbc.datasource.embedded.EmbeddedDatabaseBuilder;
import org.springframework.jdbc.datasource.embedded.EmbeddedDatabaseType;
import org.springframework.jdbc.datasource.lookup.AbstractRoutingDataSource;

/** Who else may set a data source's TLS, and the data sources that our hook would miss. No database is needed. */
class JdbcTest extends ClientTest {

    private static final String POSTGRES = "jdbc:postgresql://localhost:1/shop";
    private static final String MARIADB = "jdbc:mariadb://localhost:1/shop";
    private static final String MYSQL = "jdbc:mysql://localhost:1/shop";
    private static final String HOOK = "PostgresSockets";

    @Test
    void theseRunOnTheIntendedBootVersion() {
        assertThat(SpringBootVersion.getVersion()).isEqualTo(System.getProperty("boot"));
    }

    @Test
    void aConflictingOptionIsNamedAndThePasswordIsNot() {
        JdbcTls tls = start("jdbc").getBean(JdbcTls.class);
        Map.of(
                        POSTGRES,
                        "sslmode=disable sslmode=prefer sslmode=allow ssl=false gssEncMode=prefer sslrootcert"
                                + " sslfactory sslfactoryarg sslpassword sslhostnameverifier",
                        MARIADB,
                        "sslMode=disable SSLMODE=trust useSsl=false trustServerCertificate tlsSocketType keyStore"
                                + " serverSslCert enabledSslProtocolSuites disableSslHostnameVerification localSocket",
                        MYSQL,
                        "sslMode=DISABLED sslMode=PREFERRED useSSL=false requireSSL=false socketFactory tlsVersions"
                                + " verifyServerCertificate=false socksProxyHost trustCertificateKeyStorePassword")
                .forEach((url, options) -> List.of(options.split(" ")).forEach(option -> {
                    String given = url + "?password=hunter2&" + (option.contains("=") ? option : option + "=hunter2");
                    assertStops(() -> tls.url(given), "jdbc", option + " in the URL");
                    assertThatThrownBy(() -> tls.url(given)).message().doesNotContain("hunter2");
                }));
        for (String url : List.of(
                "jdbc:mysql://(host=localhost,sslMode=DISABLED)/shop",
                "jdbc:mysql://address=(host=localhost)( sslMode = DISABLED )/shop",
                "jdbc:mysql://localhost/shop?ssl%4Dode=DISABLED",
                "jdbc:mariadb://address=(host=localhost)(sslMode=DISABLED)/shop")) {
            assertStops(() -> tls.url(url), "jdbc", "sslMode=DISABLED");
        }
        assertThatThrownBy(() -> tls.url("jdbc:oracle:thin:scott/hunter2@localhost:1"))
                .hasMessageContaining("jdbc:oracle:")
                .message()
                .doesNotContain("hunter2");
        assertStops(() -> tls.url("jdbc:h2:tcp://localhost:1/shop"), "jdbc", "jdbc:h2:");
    }

    @Test
    void anOptionThatAsksForTlsAgrees() {
        JdbcTls tls = start("jdbc").getBean(JdbcTls.class);
        assertThat(tls.url(POSTGRES + "?ssl=true&sslmode=verify-full")).isEqualTo(tls.url(POSTGRES));
        assertThat(tls.url(MYSQL + "?useSSL=true&sslMode=REQUIRED#note")).isEqualTo(tls.url(MYSQL));
        assertThat(tls.url(MARIADB + "?sslMode=verify-ca&user=ssl")).startsWith(MARIADB + "?user=ssl&sslMode=");
        assertThat(tls.url(tls.url(POSTGRES))).isEqualTo(tls.url(POSTGRES));
        assertStops(() -> tls.url(tls.url(POSTGRES) + "&sslmode=disable"), "jdbc", "sslmode=disable");

        config("client-parameters.hostname-verification", false);
        JdbcTls lenient = start("jdbc").getBean(JdbcTls.class);
        assertStops(() -> lenient.url(POSTGRES + "?sslmode=verify-full"), "jdbc", "sslmode=verify-full");
    }

    @Test
    void conflictingBootPropertiesStopStartUp() {
        properties.put("spring.flyway.url", POSTGRES + "?sslmode=disable");
        assertStops(() -> start("jdbc"), "jdbc", "sslmode=disable in spring.flyway.url");
        properties.remove("spring.flyway.url");

        properties.put("spring.datasource.url", MYSQL);
        properties.put("spring.datasource.hikari.data-source-properties.sslMode", "DISABLED");
        assertStops(this::boot, "jdbc", "sslMode=DISABLED in the driver properties");

        properties.put("spring.datasource.type", "org.apache.tomcat.jdbc.pool.DataSource");
        properties.put("spring.datasource.tomcat.connection-properties", "useSSL=false");
        assertStops(this::boot, "jdbc", "useSSL=false in the driver properties");

        properties.put("spring.datasource.type", "org.apache.commons.dbcp2.BasicDataSource");
        properties.put("spring.datasource.dbcp2.connection-properties", "socksProxyHost=localhost");
        assertStops(this::boot, "jdbc", "socksProxyHost in the driver properties");
    }

    @Test
    void aDriverWithoutTheHookStopsStartUp() {
        var old = new FilteredClassLoader("org.mariadb.jdbc.plugin.", "com.mysql.cj.");
        JdbcTls tls = own(app -> app.setClassLoader(old)).getBean(JdbcTls.class);
        assertStops(() -> tls.url(MARIADB), "jdbc", "The driver of MariaDB");
        assertStops(() -> tls.url(MYSQL), "jdbc", "The driver of MySQL");
        assertThat(tls.url(POSTGRES)).contains(HOOK);
    }

    @Test
    void theRestOfAPasswordIsNotTakenForAKey() {
        JdbcTls tls = start("jdbc").getBean(JdbcTls.class);
        assertThatThrownBy(() -> tls.url("jdbc:mysql://alice:a?hunter2@localhost:1/tls"))
                .hasMessageContaining("An option")
                .hasMessageNotContaining("hunter2");
    }

    @Tag("slow")
    @Test
    void aTestsMockIsLeftAlone() {
        DataSource mock = Mockito.mock(HikariDataSource.class);
        App app = own(own -> own.getBeanFactory().registerSingleton("mock", mock));
        assertThat(app.getBean(DataSource.class)).isSameAs(mock);
    }

    @Test
    void anInProcessDatabaseIsLeftAlone() {
        App app = boot();
        assertThat(app.getBean(HikariDataSource.class).getJdbcUrl())
                .startsWith("jdbc:h2:mem:")
                .doesNotContain("?");
        assertThat(new JdbcTemplate(app.getBean(DataSource.class)).queryForObject("select 7", Integer.class))
                .isEqualTo(7);
        DataSource embedded =
                new EmbeddedDatabaseBuilder().setType(EmbeddedDatabaseType.H2).build();
        assertThat(with(embedded).getBean(DataSource.class)).isSameAs(embedded);
    }

    @Test
    void everyPoolBehindAWrapperIsSecured() {
        List<DriverManagerDataSource> pools = List.of(plain(), plain(), plain());
        AbstractRoutingDataSource routing = new AbstractRoutingDataSource() {
            @Override
            protected Object determineCurrentLookupKey() {
                return "a";
            }
        };
        routing.setTargetDataSources(Map.of("a", pools.get(0)));
        routing.setDefaultTargetDataSource(pools.get(1));
        LazyConnectionDataSourceProxy lazy = new LazyConnectionDataSourceProxy(routing);
        lazy.setReadOnlyDataSource(pools.get(2));
        with(lazy);
        assertThat(pools).allSatisfy(pool -> assertThat(pool.getUrl()).contains(HOOK));
    }

    @Test
    void aPoolThatHasStartedPassesOnlyIfItsSettingsWereABean() {
        HikariConfig settings = new HikariConfig();
        settings.setJdbcUrl("jdbc:postgresql://localhost:"
                + closing(new Loopback().serve(peer -> {})).port() + "/");
        settings.setInitializationFailTimeout(-1);
        settings.setMinimumIdle(0);
        assertStops(
                () -> with(closing(new HikariDataSource(settings))),
                "jdbc",
                "'own', which connects with a com.zaxxer.hikari.");

        App app = own(own -> {
            own.registerBean("settings", HikariConfig.class, () -> settings);
            own.registerBean(
                    HikariDataSource.class, () -> new HikariDataSource(own.getBean("settings", HikariConfig.class)));
        });
        assertThat(app.getBean(HikariDataSource.class).getJdbcUrl()).contains(HOOK);
    }

    @Test
    void anotherKindOfDataSourceNeedsASecuredUrlOrAnException() {
        assertStops(
                () -> with(driversOwn(POSTGRES)),
                "jdbc",
                "'own', which connects with a org.postgresql.ds.PGSimpleDataSource");
        App app = own(own -> own.registerBean(
                PGSimpleDataSource.class,
                () -> driversOwn(own.getBean(JdbcTls.class).url(POSTGRES))));
        assertThat(app.getBean(PGSimpleDataSource.class).getSslfactory()).contains(HOOK);

        properties.put("ssl.component.jdbc.except", "other, own");
        DriverManagerDataSource excepted = plain();
        own(own -> {
            own.registerBean("own", DataSource.class, () -> excepted);
            own.registerBean(
                    "wrapper",
                    DataSource.class,
                    () -> new LazyConnectionDataSourceProxy(own.getBean("own", DataSource.class)));
        });
        assertThat(excepted.getUrl()).isEqualTo(POSTGRES);
    }

    record NeedsDataSource(DataSource source) implements BeanPostProcessor {}

    @Test
    void aDataSourceThatAPostProcessorInjectsIsNamedWithThatCause() {
        assertStops(
                () -> own(own -> {
                    own.registerBean(NeedsDataSource.class);
                    own.registerBean("early", DataSource.class, JdbcTest::plain);
                }),
                "jdbc",
                "ObjectProvider");
    }

    @Test
    void aDataSourceThatOurHookMissedStopsStartUp() {
        assertStops(() -> own(own -> own.getBeanFactory().registerSingleton("ready", plain())), "jdbc", "'ready'");

        GenericApplicationContext parent = closing(new GenericApplicationContext());
        parent.registerBean("parents", DataSource.class, JdbcTest::plain);
        parent.refresh();
        assertStops(() -> own(own -> own.setParent(parent)), "jdbc", "'parents'");

        BeanPostProcessor replacing = new BeanPostProcessor() {
            @Override
            public Object postProcessAfterInitialization(Object bean, String name) {
                return bean instanceof DataSource ? plain() : bean;
            }
        };
        assertStops(
                () -> own(own -> {
                    own.registerBean(BeanPostProcessor.class, () -> replacing);
                    own.registerBean("replaced", DataSource.class, JdbcTest::plain, bean -> bean.setLazyInit(true));
                }),
                "jdbc",
                "'replaced'");
    }

    @Test
    void theApplicationsOwnFlywayIsCheckedToo() {
        DriverManagerDataSource inside = plain();
        own(own -> own.registerBean(
                Flyway.class, () -> Flyway.configure().dataSource(inside).load()));
        assertThat(inside.getUrl()).contains(HOOK);
        assertStops(
                () -> own(own -> own.registerBean(
                        "own",
                        Flyway.class,
                        () -> Flyway.configure().dataSource(POSTGRES, "", "").load())),
                "jdbc",
                "'own'");
    }

    @Test
    void aUrlServesNoLongerThanItsApplication() {
        Loopback server = closing(new Loopback().serve(SqlWireProtocols.POSTGRES::awaitTls));
        App app = start("jdbc");
        String url = app.getBean(JdbcTls.class).url("jdbc:postgresql://localhost:" + server.port() + "/");
        app.close();
        assertThatThrownBy(() -> DriverManager.getConnection(url)).hasStackTraceContaining("running application");
    }

    private App boot() {
        return start("jdbc", "DataSource", app -> {});
    }

    private App own(Consumer<App> beans) {
        return start("jdbc", App.NO_PARTS, beans);
    }

    private App with(DataSource source) {
        return own(app -> app.registerBean("own", DataSource.class, () -> source));
    }

    private static DriverManagerDataSource plain() {
        return new DriverManagerDataSource(POSTGRES);
    }

    private static PGSimpleDataSource driversOwn(String url) {
        PGSimpleDataSource source = new PGSimpleDataSource();
        source.setUrl(url);
        return source;
    }
}
