package dev.jsse.data;

import static org.assertj.core.api.Assertions.assertThat;

import com.zaxxer.hikari.HikariDataSource;
import dev.jsse.kit.ClientContract;
import dev.jsse.kit.Row;
import dev.jsse.kit.WireProtocol;
import dev.jsse.spring.boot.data.JdbcTls;
import dev.jsse.testing.TestFiles;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;

/** The client contract for the three drivers, with the URL that Boot's pool ends up with. */
@Tag("debian")
class JdbcContractTest extends ClientContract {

    private static final String UNUSED = "localhost:1";

    static Stream<Row> rows() {
        Path foreignCa = TestFiles.writeTrust(Path.of("target/foreign-ca.pem"), FOREIGN_CA);
        return Stream.of(
                row(
                        "postgresql",
                        "postgres",
                        SqlWireProtocols.POSTGRES,
                        "sslmode=verify-full&sslrootcert=" + foreignCa),
                row("mariadb", "", SqlWireProtocols.MYSQL, "sslMode=verify-full&serverSslCert=" + foreignCa),
                row("mysql", "", SqlWireProtocols.MYSQL, "sslMode=VERIFY_IDENTITY"));
    }

    private static Row row(String driver, String database, WireProtocol wire, String byHand) {
        String url = "jdbc:" + driver + "://" + UNUSED + "/" + database + "?user=anyone";
        return new Row("jdbc", driver, wire, "DataSource", Map.of("spring.datasource.url", url), app -> {
            String pools = app.getBean(HikariDataSource.class).getJdbcUrl();
            boolean off = app.getBeanNamesForType(JdbcTls.class).length == 0;
            assertThat(pools.equals(url)).isEqualTo(off);
            String inUse = off ? pools + "&" + byHand : pools;
            return server -> assertThat(
                            new JdbcTemplate(new DriverManagerDataSource(inUse.replace(UNUSED, server.getAuthority())))
                                    .queryForObject("select 7", Integer.class))
                    .isEqualTo(7);
        });
    }
}
