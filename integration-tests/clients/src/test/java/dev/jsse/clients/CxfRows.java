package dev.jsse.clients;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.kit.Row;
import java.net.URI;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.cxf.Bus;
import org.apache.cxf.BusFactory;
import org.apache.cxf.jaxrs.client.WebClient;
import org.apache.cxf.jaxws.JaxWsProxyFactoryBean;
import org.apache.cxf.transport.http.HTTPConduitFactory;
import org.apache.cxf.transport.http.URLConnectionHTTPConduit;

/** JAX-WS and JAX-RS clients on each kind of conduit. They name no bus, as most applications' clients don't. */
final class CxfRows {

    private CxfRows() {}

    static Stream<Row> all() {
        Consumer<Bus> urlConnection = bus -> bus.setExtension(
                (factory, owner, endpoint, target) -> new URLConnectionHTTPConduit(owner, endpoint, target),
                HTTPConduitFactory.class);
        return Stream.of(
                row("JAX-WS on HttpClient", bus -> {}, CxfRows::soap),
                row("JAX-WS on HttpURLConnection", urlConnection, CxfRows::soap),
                row("JAX-RS on HttpClient", bus -> {}, CxfRows::rest),
                row(
                        "JAX-RS forced onto HttpURLConnection",
                        bus -> bus.setProperty("force.urlconnection.http.conduit", true),
                        CxfRows::rest));
    }

    static WebBackend.Greeter soapClient(URI server) {
        JaxWsProxyFactoryBean factory = new JaxWsProxyFactoryBean();
        factory.setAddress(server.resolve("/cxf/soap").toString());
        return factory.create(WebBackend.Greeter.class);
    }

    static WebClient restClient(URI server) {
        return WebClient.create(server.resolve("/cxf/rest"));
    }

    private static Supplier<String> soap(URI server) {
        return soapClient(server)::greet;
    }

    private static Supplier<String> rest(URI server) {
        WebClient client = restClient(server);
        return () -> client.get(String.class);
    }

    private static Row row(String name, Consumer<Bus> conduit, Function<URI, Supplier<String>> client) {
        return new Row("cxf", name, WireProtocols.HTTPS, app -> {
            Bus bus = BusFactory.getThreadDefaultBus();
            if (!app.containsBean("cxf")) {
                app.closing(() -> bus.shutdown(false));
            }
            conduit.accept(bus);
            Map<URI, Supplier<String>> clients = new HashMap<>();
            return server ->
                    assertThat(clients.computeIfAbsent(server, client).get()).isEqualTo(WebBackend.HELLO);
        });
    }
}
