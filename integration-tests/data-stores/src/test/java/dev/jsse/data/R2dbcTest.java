package dev.jsse.data;

import static dev.jsse.data.R2dbcContractTest.user;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.kit.App;
import dev.jsse.kit.ClientTest;
import dev.jsse.kit.Loopback;
import dev.jsse.kit.TlsTerminator;
import dev.jsse.spring.boot.data.DataStoreTls;
import dev.jsse.testing.TestCertificate;
import io.r2dbc.spi.ConnectionFactories;
import io.r2dbc.spi.ConnectionFactory;
import io.r2dbc.spi.ConnectionFactoryOptions;
import io.r2dbc.spi.Option;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIf;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.SpringBootVersion;
import org.springframework.boot.r2dbc.ConnectionFactoryBuilder;
import org.springframework.boot.r2dbc.OptionsCapableConnectionFactory;
import org.springframework.r2dbc.connection.lookup.AbstractRoutingConnectionFactory;
import reactor.core.publisher.Mono;

/** Boot's connection factory, the application's own, and who else may set their TLS. */
class R2dbcTest extends ClientTest {

    private static final String POSTGRES = "r2dbc:postgresql://alice:hunter2@localhost:1/shop";
    private static final TestCertificate ELSEWHERE =
            CA.issue("elsewhere").names("elsewhere.test").build();

    @Tag("debian")
    @ParameterizedTest
    @ValueSource(strings = {"postgresql", "pool:postgresql", "mariadb", "mysql"})
    void theFlagAloneEnablesTls(String driver) {
        boolean postgres = driver.endsWith("postgresql");
        int port = (postgres ? Servers.POSTGRES : Servers.MARIADB).get();
        properties.put(
                "spring.r2dbc.url", "r2dbc:" + driver + "://alice@localhost:" + port + (postgres ? "/postgres" : ""));
        assertThat(user(boot())).startsWith("alice");

        trust(FOREIGN_CA);
        assertThatThrownBy(() -> user(boot())).hasStackTraceContaining("Refused the server");
    }

    @Tag("debian")
    @ParameterizedTest
    @ValueSource(strings = {"postgresql", "mariadb", "mysql"})
    void aServerWithoutTlsIsRefused(String driver) {
        boolean postgres = driver.equals("postgresql");
        Loopback plain = closing(postgres ? SqlWireProtocols.postgresWithoutTls() : SqlWireProtocols.mysqlWithoutTls());
        String url = "r2dbc:" + driver + "://anyone@localhost:" + plain.port() + (postgres ? "/postgres" : "");
        assertThat(user(ConnectionFactories.get(url + (postgres ? "?sslMode=prefer" : ""))))
                .startsWith("anyone");

        properties.put("spring.r2dbc.url", url);
        assertThatThrownBy(() -> user(boot())).rootCause().message().containsIgnoringCase("ssl");
    }

    @Tag("debian")
    @Test
    void eachOfSeveralHostsIsCheckedByItsOwnName() {
        TlsTerminator wrong = front(SqlWireProtocols.POSTGRES, SERVER);
        TlsTerminator right = front(SqlWireProtocols.POSTGRES, SERVER);
        properties.put("spring.r2dbc.pool.enabled", false);
        properties.put(
                "spring.r2dbc.url",
                "r2dbc:postgresql:failover://anyone@127.0.0.1:" + wrong.port() + ",localhost:" + right.port()
                        + "/postgres");
        assertThat(user(boot())).isEqualTo("anyone");
        assertThat(wrong.connections()).isPositive();
        assertThat(wrong.visits()).isEmpty();
        assertThat(right.last().client()).isEqualTo("alice");
    }

    /** The newer driver would look the names up as they are written, and so ask a name server. */
    @Tag("debian")
    @Test
    @EnabledIf("hasOldDriver")
    void severalHostsMayHaveFinalDots() {
        TlsTerminator wrong = front(SqlWireProtocols.POSTGRES, ELSEWHERE);
        TlsTerminator right = front(SqlWireProtocols.POSTGRES, SERVER);
        properties.put("spring.r2dbc.pool.enabled", false);
        properties.put("spring.r2dbc.url", failover("localhost.", wrong, right));
        assertThat(user(boot())).isEqualTo("anyone");
        assertThat(wrong.connections()).isPositive();
        assertThat(wrong.visits()).isEmpty();
        assertThat(right.last().client()).isEqualTo("alice");
    }

    /** The driver sends no server name for a host such as pg_1. Turning that off does the same without a look-up. */
    @Tag("debian")
    @Test
    void aHostThatTheDriverDoesNotNameIsNotLeftUnchecked() {
        TlsTerminator one = front(SqlWireProtocols.POSTGRES, ELSEWHERE);
        TlsTerminator two = front(SqlWireProtocols.POSTGRES, ELSEWHERE);
        ConnectionFactoryOptions options = tls(start("r2dbc"))
                .secure(ConnectionFactoryOptions.parse(failover("localhost", one, two))
                        .mutate())
                .option(Option.valueOf("sslSni"), false)
                .build();
        assertThatThrownBy(() -> user(ConnectionFactories.get(options))).hasStackTraceContaining("Refused the server");
        assertThat(List.of(one, two)).allSatisfy(front -> {
            assertThat(front.connections()).isPositive();
            assertThat(front.visits()).isEmpty();
        });
    }

    @Tag("debian")
    @Test
    void aSecondFactoryHasAContextOfItsOwn() {
        DataStoreAssertions.otherContext(this);
        TlsTerminator front = front(SqlWireProtocols.POSTGRES, SERVER);
        App app = own(own -> ConnectionFactoryBuilder.withUrl(
                        "r2dbc:postgresql://anyone@localhost:" + front.port() + "/postgres")
                .configure(options -> tls(own).secure(options, DataStoreAssertions.other(own)))
                .build());
        user(app.getBean(ConnectionFactory.class));
        assertThat(front.last().client()).isEqualTo("bob");
    }

    @Test
    void aConflictingSettingStopsStartUp() {
        for (String option : List.of("sslMode=disable", "ssl=false", "sslPassword=hunter2", "socket=hunter2")) {
            properties.put("spring.r2dbc.url", POSTGRES + "?" + option);
            assertThatThrownBy(() -> start("r2dbc"))
                    .hasStackTraceContaining(option.replace("=hunter2", "") + " in spring.r2dbc.url")
                    .rootCause()
                    .hasMessageNotContaining("hunter2");
        }
        properties.put("spring.r2dbc.url", "r2dbc:pool:mssql://localhost:1");
        assertStops(() -> start("r2dbc"), "r2dbc", "the driver 'mssql'");

        properties.put("spring.r2dbc.url", POSTGRES.replace("r2dbc:", "r2dbcs:"));
        assertThat(boot().getMetadata().getName()).isEqualTo("PostgreSQL");
        assertStops(
                () -> start(
                        "r2dbc",
                        "R2dbc",
                        own -> DataStoreAssertions.<ConnectionFactoryOptions.Builder>customizer(
                                own,
                                "r2dbc",
                                "ConnectionFactoryOptionsBuilderCustomizer",
                                options -> options.option(
                                        Option.valueOf("sslContextBuilderCustomizer"), Function.identity()))),
                "r2dbc",
                "sslContextBuilderCustomizer in");
    }

    @Test
    void aFactoryThatOurHookMissedStopsStartUp() {
        assertStops(() -> own(app -> ConnectionFactories.get(POSTGRES)), "r2dbc", "'own'");
        assertStops(() -> own(app -> ConnectionFactoryBuilder.withUrl(POSTGRES).build()), "r2dbc", "'own'");
        assertStops(
                () -> own(app -> ConnectionFactoryBuilder.withUrl(POSTGRES)
                        .configure(options -> tls(app).secure(options).option(Option.valueOf("sslMode"), "disable"))
                        .build()),
                "r2dbc",
                "sslMode=disable in the options of the bean 'own'");

        assertStops(
                () -> own(app -> {
                    AbstractRoutingConnectionFactory routing = new AbstractRoutingConnectionFactory() {
                        @Override
                        protected Mono<Object> determineCurrentLookupKey() {
                            return Mono.empty();
                        }
                    };
                    routing.setTargetConnectionFactories(Map.of("missed", ConnectionFactories.get(POSTGRES)));
                    routing.setDefaultTargetConnectionFactory(ConnectionFactoryBuilder.withUrl(POSTGRES)
                            .configure(tls(app)::secure)
                            .build());
                    return routing;
                }),
                "r2dbc",
                "connects with a io.r2dbc.postgresql.");

        assertStops(
                () -> own(app -> new OptionsCapableConnectionFactory(
                        tls(app).secure(ConnectionFactoryOptions.parse(POSTGRES).mutate())
                                .build(),
                        (ConnectionFactory) Proxy.newProxyInstance(
                                getClass().getClassLoader(),
                                new Class<?>[] {ConnectionFactory.class},
                                (p, m, a) -> null))),
                "r2dbc",
                "'own'");

        properties.put("ssl.component.r2dbc.except", "own");
        assertThat(own(app -> ConnectionFactories.get(POSTGRES)).isActive()).isTrue();
    }

    @Test
    void anInProcessDatabaseIsLeftAlone() {
        assertThat(user(boot())).isEqualTo("SA");
    }

    static boolean hasOldDriver() {
        return SpringBootVersion.getVersion().startsWith("3.");
    }

    private static String failover(String host, TlsTerminator first, TlsTerminator second) {
        return "r2dbc:postgresql:failover://anyone@" + host + ":" + first.port() + "," + host + ":" + second.port()
                + "/postgres";
    }

    private ConnectionFactory boot() {
        return start("r2dbc", "R2dbc", app -> {}).getBean(ConnectionFactory.class);
    }

    private App own(Function<App, ConnectionFactory> factory) {
        return start(
                "r2dbc",
                App.NO_PARTS,
                app -> app.registerBean("own", ConnectionFactory.class, () -> factory.apply(app)));
    }

    private static DataStoreTls<ConnectionFactoryOptions.Builder> tls(App app) {
        return DataStoreAssertions.tlsFor(app, ConnectionFactoryOptions.Builder.class)
                .orElseThrow();
    }
}
