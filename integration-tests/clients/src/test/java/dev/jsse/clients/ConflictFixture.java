package dev.jsse.clients;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.kit.ClientTest;
import dev.jsse.kit.Row;
import dev.jsse.kit.TlsTerminator;
import dev.jsse.testing.PlainJsse;
import java.net.URI;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

/** For tests in which the application gives an HTTP client TLS of its own: who wins on the wire, and what is said. */
@ExtendWith(OutputCaptureExtension.class)
abstract class ConflictFixture extends ClientTest {

    /** Shows another certificate than the context, and trusts another CA. */
    static final SSLContext FOREIGN_CONTEXT = PlainJsse.context(BOB, FOREIGN_CA);

    CapturedOutput log;

    @BeforeEach
    void keep(CapturedOutput output) {
        log = output;
    }

    void assertContextWins(Row.Caller client) throws Exception {
        assertThat(visit(client, front(WireProtocols.HTTPS, SERVER)).client()).isEqualTo("alice");
        assertRefuses(client, front(WireProtocols.HTTPS, FOREIGN_SERVER));
    }

    void assertApplicationWins(Row.Caller client) throws Exception {
        TlsTerminator foreign = front(WireProtocols.HTTPS, FOREIGN_SERVER);
        assertThat(visit(client, foreign).client()).isNotEqualTo("alice");
        visit(client, foreign);
    }

    /** The call fails with the component's error, and a server that the client's own TLS admits gets no handshake. */
    void assertCallFails(Row.Caller client, String component, String words) {
        TlsTerminator foreign = front(WireProtocols.HTTPS, FOREIGN_SERVER);
        assertStops(() -> client.call(at(foreign.port())), component, words);
        assertThat(foreign.connections()).isZero();
    }

    void assertPlainHttpWorks(Row.Caller client) throws Exception {
        client.call(URI.create("http://localhost:" + WireProtocols.HTTPS.backendPort()));
    }

    /** The control: a client with no conflicting setting has the context, and no warning. */
    void assertQuiet(Row.Caller client) throws Exception {
        assertContextWins(client);
        assertThat(log).doesNotContain("does not configure", " replaces ");
    }
}
