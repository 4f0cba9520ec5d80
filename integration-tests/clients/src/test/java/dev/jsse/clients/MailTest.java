package dev.jsse.clients;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.kit.App;
import dev.jsse.kit.ClientTest;
import dev.jsse.kit.Loopback;
import dev.jsse.kit.Row;
import dev.jsse.kit.TlsTerminator;
import dev.jsse.spring.boot.mail.MailTls;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestFiles;
import jakarta.mail.Session;
import jakarta.mail.Transport;
import java.net.URI;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.mail.javamail.JavaMailSenderImpl;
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
        URI plain = at(WireProtocols.SMTPS.backendPort());
        int before = Backends.MAIL.getReceivedMessages().length;
        Row.Caller secured = MailRows.send(start("mail", MailRows.PARTS, app -> {}));
        assertThatThrownBy(() -> secured.call(plain)).hasMessageContaining("STARTTLS is required");
        assertThat(Backends.MAIL.getReceivedMessages()).hasSize(before);

        properties.put("ssl.component.mail.use-global-ssl-context-parameters", false);
        MailRows.send(start("mail", MailRows.PARTS, app -> {})).call(plain);
        assertThat(Backends.MAIL.getReceivedMessages()).hasSize(before + 1);
    }

    @ParameterizedTest
    @CsvSource({
        "smtps, SMTPS, smtp, SMTP, starttls.enable, false",
        "smtps, SMTPS, smtp, SMTPS, socketFactory.class, javax.net.ssl.SSLSocketFactory",
        "smtp, SMTP, smtps, SMTPS, ssl.trust, *",
        "smtp, SMTP, smtps, SMTPS, socketFactory.fallback, true"
    })
    void aLeftoverOfAnUnusedTransportStopsOnlyThatTransport(
            String used, WireProtocols wire, String unused, WireProtocols unusedWire, String name, String value)
            throws Exception {
        String key = "mail." + unused + "." + name;
        properties.put("spring.mail.protocol", used);
        properties.put("spring.mail.properties." + key, value);
        App app = start("mail", MailRows.PARTS, own -> {});
        Row.Caller client = MailRows.send(app);
        assertThat(visit(client, front(wire, SERVER)).client()).isEqualTo("alice");
        assertRefuses(client, front(wire, FOREIGN_SERVER));

        JavaMailSenderImpl sender = app.getBean(JavaMailSenderImpl.class);
        TlsTerminator other = front(unusedWire, FOREIGN_SERVER);
        Transport byHand = sender.getSession().getTransport(unused);
        assertStops(() -> byHand.connect("localhost", other.port(), null, null), "mail", key);
        sender.setProtocol(unused);
        assertStops(() -> client.call(at(other.port())), "mail", key);
        assertThat(other.connections()).isZero();
    }

    @Test
    void aSessionThatNamesItsStoreMayHaveLeftoversOfAnother() throws Exception {
        MailTls tls = start("mail").getBean(MailTls.class);
        Properties own = new Properties();
        own.put("mail.imap.starttls.enable", "false");
        assertStops(() -> tls.sessionProperties(own), "mail", "mail.imap.starttls.enable");

        own.put("mail.store.protocol", "imaps");
        Session session = Session.getInstance(tls.sessionProperties(own));
        assertThat(visit(MailRows.read(session, "imaps"), front(WireProtocols.IMAPS, SERVER))
                        .client())
                .isEqualTo("alice");
        assertStops(
                () -> MailRows.read(session, "imap").call(at(WireProtocols.IMAPS.backendPort())),
                "mail",
                "mail.imap.starttls.enable");
    }

    @ParameterizedTest
    @CsvSource({"imap, IMAPS", "pop3, POP3S"})
    void aStoreRefusesAServerWithoutStartTls(String protocol, WireProtocols wire) throws Exception {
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
