package dev.jsse.clients;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.kit.ClientTest;
import dev.jsse.kit.TlsTerminator;
import java.util.concurrent.CompletableFuture;
import org.cometd.client.BayeuxClient;
import org.cometd.client.http.jetty.JettyHttpClientTransport;
import org.junit.jupiter.api.Test;

/** A whole Bayeux exchange with CometD's server. */
class CometdTest extends ClientTest {

    @Test
    void aSubscriberHearsWhatIsPublished() throws Exception {
        TlsTerminator front = front(WireProtocols.HTTPS, SERVER);
        BayeuxClient client =
                new BayeuxClient(at(front.port()) + "/cometd", start("cometd").getBean(JettyHttpClientTransport.class));
        closing(client::abort);
        CompletableFuture<Object> heard = new CompletableFuture<>();
        client.handshake(welcome -> client.getChannel("/news")
                .subscribe(
                        (channel, message) -> heard.complete(message.getData()),
                        subscribed -> client.getChannel("/news").publish(WebBackend.HELLO)));
        assertThat(heard.get()).isEqualTo(WebBackend.HELLO);
        assertThat(front.visits()).extracting(TlsTerminator.Visit::client).containsOnly("alice");
    }
}
