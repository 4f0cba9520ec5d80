package dev.jsse.clients;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.kit.App;
import dev.jsse.kit.ClientTest;
import dev.jsse.kit.Daemon;
import dev.jsse.testing.TestCertificate;
import java.io.EOFException;
import java.net.URI;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.kitteh.irc.client.library.Client;

/** Kitteh against a whole IRC server. */
@Tag("debian")
class NgircdTest extends ClientTest {

    @Test
    void twoClientsRegisterJoinAndTalk() throws Exception {
        // GnuTLS can't read the JDK's encoding of an EC key.
        TestCertificate rsa = CA.issue("server").names("localhost").rsa().build();
        URI server =
                at(closing(new Daemon(folder, rsa, CA)).start("""
                        [Global]
                        Name = irc.test
                        Info = Test
                        Listen = 127.0.0.1
                        MotdPhrase = Hello
                        [Limits]
                        MaxPenaltyTime = 0
                        [Options]
                        DNS = no
                        Ident = no
                        PAM = no
                        [SSL]
                        CertFile = FOLDER/server.crt
                        KeyFile = FOLDER/server.key
                        Ports = PORT
                        """, "/usr/sbin/ngircd", "--nodaemon", "--config").port);
        App app = start("irc");
        IrcUser ann = join(app, "ann", server);
        IrcUser ben = join(app, "ben", server);
        assertThat(ann.heard.take()).isEqualTo("ben joins");
        ben.client.sendMessage("#tls", "hello");
        assertThat(ann.heard.take()).isEqualTo("ben: hello");

        trust(FOREIGN_CA);
        app.reload("irc");
        IrcUser late = closing(new IrcUser(app.getBean(Client.Builder.class), "late", server));
        assertThatThrownBy(late::awaitWelcome).hasCauseInstanceOf(EOFException.class);
        assertThat(late.failures.take()).hasStackTraceContaining("Refused the server");
    }

    private IrcUser join(App app, String nick, URI server) throws Exception {
        IrcUser user = closing(new IrcUser(app.getBean(Client.Builder.class), nick, server));
        user.awaitWelcome();
        user.client.sendRawLineImmediately("JOIN #tls");
        assertThat(user.heard.take()).isEqualTo(nick + " joins");
        return user;
    }
}
