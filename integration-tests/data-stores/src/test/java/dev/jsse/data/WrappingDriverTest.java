package dev.jsse.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.kit.App;
import dev.jsse.kit.TlsTerminator;
import dev.jsse.kit.WireProtocol;
import dev.jsse.spring.boot.data.JdbcTls;
import dev.jsse.testing.TestCertificate;
import java.util.List;
import javax.sql.DataSource;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.jdbc.datasource.DriverManagerDataSource;

/** Drivers that wrap another. A handshake is all that these need of a database. */
class WrappingDriverTest extends PostgresFixture {

    static {
        // Otherwise it writes a file into the working directory.
        System.setProperty("p6spy.config.appender", "com.p6spy.engine.spy.appender.Slf4JLogger");
    }

    @ParameterizedTest
    @ValueSource(strings = {"p6spy", "aws-wrapper", "p6spy:aws-wrapper"})
    void theDriverInsideIsSecured(String wrappers) {
        assertThat(visits(wrappers + ":postgresql", postgresWire(), SERVER))
                .extracting(TlsTerminator.Visit::client)
                .containsOnly("alice");
        assertThat(visits(wrappers + ":postgresql", postgresWire(), FOREIGN_SERVER))
                .isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"p6spy:mariadb", "aws-wrapper:mariadb", "aws-wrapper:mysql"})
    @Tag("debian")
    void aMariadbOrMysqlDriverInsideIsSecured(String scheme) {
        assertThat(visits(scheme, SqlWireProtocols.MYSQL, SERVER))
                .extracting(TlsTerminator.Visit::client)
                .containsOnly("alice");
        assertThat(visits(scheme, SqlWireProtocols.MYSQL, FOREIGN_SERVER)).isEmpty();
    }

    @Test
    void theDriverInsideDecidesWhatIsRefused() {
        JdbcTls tls = start("jdbc").getBean(JdbcTls.class);
        assertThat(tls.url("jdbc:p6spy:h2:mem:shop")).isEqualTo("jdbc:p6spy:h2:mem:shop");
        assertStops(() -> tls.url("jdbc:p6spy:h2:tcp://localhost:1/shop"), "jdbc", "can't secure the driver");
        assertStops(() -> tls.url("jdbc:p6spy:oracle:thin:@localhost:1:mysql:"), "jdbc", "can't secure the driver");
        assertStops(() -> tls.url("jdbc:p6spy:mysql://localhost:1/shop?useSSL=false"), "jdbc", "useSSL=false");
    }

    private List<TlsTerminator.Visit> visits(String scheme, WireProtocol wire, TestCertificate server) {
        TlsTerminator front = front(wire, server);
        String url = "jdbc:" + scheme + "://localhost:" + front.port() + "/shop?wrapperPlugins=";
        App app = start(
                "jdbc",
                App.NO_PARTS,
                own -> own.registerBean(DataSource.class, () -> new DriverManagerDataSource(url, "shop", "hunter2")));
        assertThatThrownBy(app.getBean(DataSource.class)::getConnection).isInstanceOf(java.sql.SQLException.class);
        assertThat(front.connections()).isPositive();
        return front.visits();
    }
}
