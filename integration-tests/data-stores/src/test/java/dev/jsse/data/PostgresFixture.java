package dev.jsse.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.kit.App;
import dev.jsse.kit.ClientTest;
import dev.jsse.kit.Loopback;
import dev.jsse.kit.TlsTerminator;
import dev.jsse.kit.WireProtocol;
import java.io.IOException;
import java.net.Socket;
import java.sql.SQLException;
import javax.sql.DataSource;
import org.springframework.jdbc.datasource.DriverManagerDataSource;

/** A server that takes PostgreSQL's handshake, and an application with one bean of its own. */
abstract class PostgresFixture extends ClientTest {

    App with(String component, Object bean) {
        return start(component, App.NO_PARTS, own -> own.registerBean("own", Object.class, () -> bean));
    }

    TlsTerminator postgres() {
        return front(postgresWire(), SERVER);
    }

    /** It hangs up after the handshake. */
    WireProtocol postgresWire() {
        Loopback hangsUp = closing(new Loopback().serve(peer -> {}));
        return new WireProtocol() {
            @Override
            public int backendPort() {
                return hangsUp.port();
            }

            @Override
            public void awaitTls(Socket client) throws IOException {
                SqlWireProtocols.POSTGRES.awaitTls(client);
            }
        };
    }

    static void assertSecured(DataSource source, TlsTerminator server) {
        int before = server.visits().size();
        assertThatThrownBy(source::getConnection).isInstanceOf(SQLException.class);
        assertThat(server.visits()).hasSizeGreaterThan(before);
        assertThat(server.last().client()).isEqualTo("alice");
    }

    static String url(TlsTerminator server) {
        return "jdbc:postgresql://localhost:" + server.port() + "/shop";
    }

    static DataSource source(TlsTerminator server) {
        return new DriverManagerDataSource(url(server));
    }
}
