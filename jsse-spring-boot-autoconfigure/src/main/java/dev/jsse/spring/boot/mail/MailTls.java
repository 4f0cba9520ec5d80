package dev.jsse.spring.boot.mail;

import dev.jsse.TlsConfigurationException;
import java.util.Properties;

/** Gives the {@code mail} component's context to the Jakarta Mail sessions that an application makes. */
public interface MailTls {

    /**
     * A copy of the given session properties, with TLS for SMTP, IMAP and POP3. A protocol that does not begin with TLS
     * requires STARTTLS.
     *
     * @throws TlsConfigurationException if the given properties configure TLS themselves, or ask for plain text
     */
    Properties sessionProperties(Properties own);
}
