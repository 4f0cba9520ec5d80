package dev.jsse.data;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.kit.ClientContract;
import dev.jsse.kit.Row;
import dev.jsse.kit.WireProtocol;
import dev.jsse.testing.TestFiles;
import io.r2dbc.spi.ConnectionFactories;
import io.r2dbc.spi.ConnectionFactory;
import io.r2dbc.spi.ConnectionFactoryOptions;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.springframework.r2dbc.core.DatabaseClient;

/** The client contract for the three drivers. */
@Tag("debian")
class R2dbcContractTest extends ClientContract {

    static Stream<Row> rows() {
        return Stream.of(
                row("postgresql", "/postgres", SqlWireProtocols.POSTGRES, "verify-full"),
                row("mariadb", "", SqlWireProtocols.MYSQL, "verify-full&serverSslCert=" + foreignCa()),
                row("mysql", "", SqlWireProtocols.MYSQL, "VERIFY_IDENTITY"));
    }

    static String user(ConnectionFactory factory) {
        return DatabaseClient.create(factory)
                .sql("select current_user")
                .map(row -> row.get(0, String.class))
                .one()
                .block(Row.PATIENCE);
    }

    private static Path foreignCa() {
        return TestFiles.writeTrust(Path.of("target/foreign-ca.pem"), FOREIGN_CA);
    }

    private static Row row(String driver, String database, WireProtocol wire, String modeByHand) {
        return new Row(
                "r2dbc",
                driver,
                wire,
                app -> DataStoreAssertions.onePerServer(server -> {
                    String url = "r2dbc:" + driver + "://anyone@" + server.getAuthority() + database;
                    ConnectionFactory factory = ConnectionFactories.get(
                            DataStoreAssertions.tlsFor(app, ConnectionFactoryOptions.Builder.class)
                                    .map(tls -> tls.secure(ConnectionFactoryOptions.parse(url)
                                                    .mutate())
                                            .build())
                                    .orElseGet(() -> ConnectionFactoryOptions.parse(url + "?sslMode=" + modeByHand)));
                    return () -> assertThat(user(factory)).startsWith("anyone");
                }));
    }
}
