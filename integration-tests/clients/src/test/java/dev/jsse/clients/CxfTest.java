package dev.jsse.clients;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.kit.ClientTest;
import dev.jsse.kit.Row;
import dev.jsse.kit.TlsTerminator;
import jakarta.xml.ws.BindingProvider;
import java.net.URI;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The traps of CXF's conduit on the JDK's client. */
class CxfTest extends ClientTest {

    /** {@code HttpURLConnection} has no such method. */
    @Test
    void theDefaultConduitStaysOnTheJdksClient() {
        start("cxf");
        TlsTerminator front = front(WireProtocols.HTTPS, SERVER);
        assertThat(CxfRows.restClient(at(front.port())).invoke("PATCH", "").readEntity(String.class))
                .isEqualTo("patched");
        assertThat(front.last().client()).isEqualTo("alice");
    }

    @ParameterizedTest
    @ValueSource(strings = {"http", "https"})
    void aPortThatIsSentElsewhereKeepsTheContext(String firstScheme) throws Exception {
        start("cxf");
        TlsTerminator ours = front(WireProtocols.HTTPS, SERVER);
        WebBackend.Greeter port = CxfRows.soapClient(URI.create(firstScheme + "://localhost:" + ours.port()));
        Row.Caller client = server -> {
            ((BindingProvider) port)
                    .getRequestContext()
                    .put(
                            BindingProvider.ENDPOINT_ADDRESS_PROPERTY,
                            server.resolve("/cxf/soap").toString());
            port.greet();
        };
        client.call(URI.create("http://localhost:" + WebBackend.port()));
        assertRefuses(client, front(WireProtocols.HTTPS, FOREIGN_SERVER));
        assertThat(visit(client, ours).client()).isEqualTo("alice");
        assertRefuses(server -> CxfRows.soapClient(server).greet(), front(WireProtocols.HTTPS, FOREIGN_SERVER));
    }
}
