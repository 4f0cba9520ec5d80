package dev.jsse.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.kit.ClientTest;
import dev.jsse.kit.TlsTerminator;
import dev.jsse.spring.boot.data.JdbcTls;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Properties;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A pool that start-up can't look into hands its driver a URL from JdbcTls, and properties of its own. */
@Tag("debian")
class UnknownPoolTest extends ClientTest {

    @ParameterizedTest
    @CsvSource({
        "mysql, sslMode=DISABLED, sslMode",
        "mysql, sslMode=PREFERRED, sslMode",
        "mysql, socketFactory=com.mysql.cj.protocol.StandardSocketFactory sslMode=REQUIRED, socketFactory",
        "mysql, propertiesTransform=dev.jsse.data.UnknownPoolTest$Unchanged sslMode=DISABLED, sslMode",
        "mariadb, sslmode=disable, sslMode",
        "mariadb, SSLMODE=disable, sslMode"
    })
    void aPropertyThatBeatsTheUrlIsRefusedBeforeTheLogin(String driver, String properties, String option) {
        TlsTerminator server = front(SqlWireProtocols.MYSQL, SERVER);
        String url = secured(driver, server);
        assertThatThrownBy(() -> connect(url, properties))
                .isInstanceOf(SQLException.class)
                .hasStackTraceContaining("overrides " + option + " in the URL");
        assertThat(server.connections()).isZero();
    }

    @ParameterizedTest
    @CsvSource({
        "mysql, sslMode=required connectTimeout=20000",
        "mysql, useSSL=false",
        "mariadb, sslMode=disable",
        "mariadb, useSsl=false",
        "postgresql, sslmode=disable ssl=false",
        "postgresql, sslfactory=org.postgresql.ssl.NonValidatingFactory"
    })
    void aPropertyThatAgreesOrLosesLeavesTheContextInForce(String driver, String properties) throws SQLException {
        TlsTerminator server =
                front(driver.equals("postgresql") ? SqlWireProtocols.POSTGRES : SqlWireProtocols.MYSQL, SERVER);
        connect(secured(driver, server), properties);
        assertThat(server.last().client()).isEqualTo("alice");
    }

    private String secured(String driver, TlsTerminator server) {
        String database = driver.equals("postgresql") ? "postgres" : "";
        return start("jdbc")
                .getBean(JdbcTls.class)
                .url("jdbc:" + driver + "://localhost:" + server.port() + "/" + database);
    }

    private static void connect(String url, String pairs) throws SQLException {
        Properties properties = new Properties();
        properties.put("user", "anyone");
        // With this many keys, MariaDB's driver reads the other spellings after the URL's.
        for (int i = 0; i < 60; i++) {
            properties.put("k" + i, "v");
        }
        for (String pair : pairs.split(" ")) {
            properties.put(pair.split("=")[0], pair.split("=")[1]);
        }
        try (Connection connection = DriverManager.getConnection(url, properties)) {
            assertThat(connection.isValid(20)).isTrue();
        }
    }

    public static class Unchanged implements com.mysql.cj.conf.ConnectionPropertiesTransform {
        @Override
        public Properties transformProperties(Properties properties) {
            return properties;
        }
    }
}
