package dev.jsse.clients;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mockito.ArgumentMatchers.any;
import static org.mockito.Mockito.doNothing;
import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.verifyNoInteractions;

import dev.jsse.kit.App;
import dev.jsse.kit.BeanOverrides;
import dev.jsse.kit.ClientTest;
import dev.jsse.kit.Row;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.springframework.mail.SimpleMailMessage;
import org.springframework.mail.javamail.JavaMailSender;
import org.springframework.mail.javamail.JavaMailSenderImpl;
import org.springframework.test.context.bean.override.mockito.MockitoBean;
import org.springframework.test.context.bean.override.mockito.MockitoSpyBean;

/** An application's own tests may mock the sender, or spy on it, while the component is on. */
@Tag("slow")
class MailMocksTest extends ClientTest {

    static class Mocking {

        @MockitoBean
        JavaMailSenderImpl sender;
    }

    static class Spying {

        @MockitoSpyBean
        JavaMailSender sender;
    }

    @BeforeEach
    void haveBootsSender() {
        properties.put("spring.mail.host", "localhost");
    }

    @Test
    void aMockIsLeftUntouched() {
        App app = start("mail", MailRows.PARTS, BeanOverrides.of(Mocking.class));
        verifyNoInteractions(app.getBean(JavaMailSenderImpl.class));
    }

    @Test
    void aSpyCanBeStubbed() {
        JavaMailSender spy =
                start("mail", MailRows.PARTS, BeanOverrides.of(Spying.class)).getBean(JavaMailSender.class);
        verifyNoInteractions(spy);
        doNothing().when(spy).send(any(SimpleMailMessage.class));
        SimpleMailMessage message = new SimpleMailMessage();
        spy.send(message);
        verify(spy).send(message);
    }

    @Test
    void aSpyThatReallySendsIsSecured() throws Exception {
        Row.Caller client = MailRows.send(start("mail", MailRows.PARTS, BeanOverrides.of(Spying.class)));
        assertThatThrownBy(() -> client.call(at(WireProtocols.SMTPS.backendPort())))
                .hasMessageContaining("STARTTLS is required");
        assertThat(visit(client, front(WireProtocols.SMTP, SERVER)).client()).isEqualTo("alice");
        assertRefuses(client, front(WireProtocols.SMTP, FOREIGN_SERVER));
    }
}
