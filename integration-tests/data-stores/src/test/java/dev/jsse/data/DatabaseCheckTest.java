package dev.jsse.data;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.kit.Checks;
import dev.jsse.kit.ClientTest;
import dev.jsse.kit.Loopback;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code jsse.check} against Debian's PostgreSQL and MariaDB. */
@Tag("debian")
class DatabaseCheckTest extends ClientTest {

    @ParameterizedTest
    @ValueSource(strings = {"postgresql", "mysql"})
    void itUpgradesToTlsAndVerifiesTheServer(String scheme) {
        int port = (scheme.equals("mysql") ? Servers.MARIADB : Servers.POSTGRES).get();
        String server = scheme + "://localhost:" + port;
        assertThat(check(server)).contains("presented 'CN=alice'", "verdict   accepted", "The check passed.");
        assertThat(check("localhost:" + port)).contains("write postgresql://, mysql://", "The check FAILED.");

        trust(FOREIGN_CA);
        assertThat(check(server))
                .containsPattern("chain .*'CN=server'")
                .contains("verdict   untrusted", "The check FAILED.");
    }

    @ParameterizedTest
    @ValueSource(strings = {"postgresql", "mysql"})
    void aServerWithoutTlsFailsIt(String scheme) {
        Loopback plain = closing(
                scheme.equals("mysql") ? SqlWireProtocols.mysqlWithoutTls() : SqlWireProtocols.postgresWithoutTls());
        assertThat(check(scheme + "://localhost:" + plain.port()))
                .contains("verdict   tls-not-offered", "The check FAILED.");
    }

    private String check(String server) {
        return Checks.output(start("jdbc"), server);
    }
}
