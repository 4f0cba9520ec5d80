package dev.jsse.clients;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.kit.ClientTest;
import dev.jsse.kit.Loopback;
import dev.jsse.kit.Row;
import dev.jsse.spring.boot.mail.MailTls;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestFiles;
import jakarta.mail.Session;
import java.net.URI;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.subethamail.smtp.server.SMTPServer;

/** Mail never travels in plain text. */
class MailTest extends ClientTest {

    @BeforeEach
    void chooseNeitherMode() {
        properties.put("spring.mail.host", "localhost");
    }

    @Test
    void withNeitherModeChosenTheSenderUsesStartTls() throws Exception {
        List<String> messages = new CopyOnWriteArrayList<>();
        SMTPServer server = SMTPServer.port(0)
                .bindAddress(Loopback.ADDRESS)
                .hostName("localhost")
                .requireTLS()
                .startTlsSocketFactory(PlainJsse.context(SERVER, CA), true)
                .messageHandler((context, from, to, data) ->
                        messages.add(TestFiles.commonName(context.getTlsPeerCertificates()[0]) + " to " + to))
                .build();
        server.start();
        closing(server::stop);
        MailRows.send(start("mail", MailRows.PARTS, app -> {})).call(at(server.getPortAllocated()));
        assertThat(messages).containsExactly("alice to to@localhost");
    }

    @Test
    void theSenderRefusesAServerWithoutStartTls() throws Exception {
        URI plain = at(Wires.SMTPS.backendPort());
        int before = Backends.MAIL.getReceivedMessages().length;
        Row.Caller secured = MailRows.send(start("mail", MailRows.PARTS, app -> {}));
        assertThatThrownBy(() -> secured.call(plain)).hasMessageContaining("STARTTLS is required");
        assertThat(Backends.MAIL.getReceivedMessages()).hasSize(before);

        properties.put("ssl.component.mail.use-global-ssl-context-parameters", false);
        MailRows.send(start("mail", MailRows.PARTS, app -> {})).call(plain);
        assertThat(Backends.MAIL.getReceivedMessages()).hasSize(before + 1);
    }

    @ParameterizedTest
    @CsvSource({"imap, IMAPS", "pop3, POP3S"})
    void aStoreRefusesAServerWithoutStartTls(String protocol, Wires wire) throws Exception {
        URI plain = at(wire.backendPort());
        Properties own = new Properties();
        own.put("mail.imap.timeout", 20_000);
        Properties secured = start("mail").getBean(MailTls.class).sessionProperties(own);
        assertThat(secured).containsAllEntriesOf(own);
        assertThatThrownBy(() ->
                        MailRows.read(Session.getInstance(secured), protocol).call(plain))
                .hasMessageMatching("(?s).*(STARTTLS|STLS) required.*");
        MailRows.read(Session.getInstance(own), protocol).call(plain);
    }
}
