package dev.jsse.clients;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.kit.Checks;
import dev.jsse.kit.ClientTest;
import dev.jsse.kit.Loopback;
import dev.jsse.testing.PlainJsse;
import org.junit.jupiter.api.Test;
import org.subethamail.smtp.server.SMTPServer;

/** {@code jsse.check} against real mail servers. */
class MailCheckTest extends ClientTest {

    @Test
    void itUpgradesToTlsAndVerifiesTheServer() {
        SMTPServer server = SMTPServer.port(0)
                .bindAddress(Loopback.ADDRESS)
                .hostName("localhost")
                .requireTLS()
                .startTlsSocketFactory(PlainJsse.context(SERVER, CA), true)
                .build();
        server.start();
        closing(server::stop);
        assertThat(check(server.getPortAllocated())).contains("presented 'CN=alice'", "The check passed.");

        trust(FOREIGN_CA);
        assertThat(check(server.getPortAllocated()))
                .containsPattern("chain .*'CN=server'")
                .contains("verdict   untrusted", "The check FAILED.");
    }

    @Test
    void aServerWithoutStartTlsFailsIt() {
        assertThat(check(WireProtocols.SMTPS.backendPort())).contains("verdict   tls-not-offered", "The check FAILED.");
    }

    private String check(int port) {
        return Checks.output(start("mail"), "smtp://localhost:" + port);
    }
}
