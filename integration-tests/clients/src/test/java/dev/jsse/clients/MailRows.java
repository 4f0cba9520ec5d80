package dev.jsse.clients;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.kit.Row;
import dev.jsse.kit.WireProtocol;
import dev.jsse.spring.boot.mail.MailTls;
import jakarta.mail.Session;
import jakarta.mail.Store;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Stream;
import org.springframework.context.ApplicationContext;
import org.springframework.mail.SimpleMailMessage;
import org.springframework.mail.javamail.JavaMailSenderImpl;

/** Boot's sender, and stores from session properties, each with TLS from the start and with STARTTLS. */
final class MailRows {

    static final String PARTS = "MailSender";

    private MailRows() {}

    static Stream<Row> all() {
        return Stream.of(
                sender("smtps", WireProtocols.SMTPS, "spring.mail.protocol", "smtps"),
                sender("smtp with ssl.enabled", WireProtocols.SMTPS, "spring.mail.ssl.enabled", "true"),
                sender(
                        "smtp with STARTTLS",
                        WireProtocols.SMTP,
                        "spring.mail.properties.mail.smtp.starttls.enable",
                        "true"),
                store("imaps", WireProtocols.IMAPS),
                store("imap", WireProtocols.IMAP),
                store("pop3s", WireProtocols.POP3S),
                store("pop3", WireProtocols.POP3));
    }

    static Row.Caller send(ApplicationContext app) {
        JavaMailSenderImpl sender = app.getBean(JavaMailSenderImpl.class);
        return server -> {
            SimpleMailMessage message = new SimpleMailMessage();
            message.setFrom("from@localhost");
            message.setTo("to@localhost");
            message.setText(WebBackend.HELLO);
            sender.setHost(server.getHost());
            sender.setPort(server.getPort());
            sender.send(message);
        };
    }

    static Row.Caller read(Session session, String protocol) {
        return server -> {
            try (Store store = session.getStore(protocol)) {
                store.connect(server.getHost(), server.getPort(), Backends.USER, Backends.PASSWORD);
                assertThat(store.getFolder("INBOX").exists()).isTrue();
            }
        };
    }

    private static Row sender(String name, WireProtocol wire, String key, String value) {
        return new Row("mail", name, wire, PARTS, Map.of("spring.mail.host", "localhost", key, value), MailRows::send);
    }

    private static Row store(String protocol, WireProtocol wire) {
        return new Row("mail", protocol, wire, app -> {
            MailTls tls = app.bean(MailTls.class, () -> own -> {
                own.put("mail." + protocol + ".starttls.enable", "true");
                return own;
            });
            return read(Session.getInstance(tls.sessionProperties(new Properties())), protocol);
        });
    }
}
