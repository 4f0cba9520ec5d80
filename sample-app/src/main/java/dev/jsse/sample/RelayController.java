package dev.jsse.sample;

import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.client.RestClient;
import reactor.netty.DisposableServer;

/** Calls the Netty server, which requires a certificate. The {@code http} flag gives Boot's builder one. */
@RestController
class RelayController {

    private final RestClient client;

    RelayController(RestClient.Builder builder, DisposableServer netty) {
        this.client = builder.baseUrl("https://localhost:" + netty.port()).build();
    }

    @GetMapping("/relay")
    String relay() {
        return "RestClient got: " + client.get().retrieve().body(String.class);
    }
}
