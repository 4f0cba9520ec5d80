package dev.jsse.sample;

import io.undertow.server.HttpHandler;
import io.undertow.server.HttpServerExchange;
import org.springframework.stereotype.Component;

/** The starter serves this bean on {@code ssl.component.undertow.port}. */
@Component
class UndertowHandler implements HttpHandler {

    @Override
    public void handleRequest(HttpServerExchange exchange) {
        exchange.getResponseSender()
                .send(Greeting.of("undertow", exchange.getConnection().getSslSession()));
    }
}
