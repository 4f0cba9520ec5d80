package dev.jsse.sample;

import feign.Feign;
import feign.RequestLine;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import reactor.netty.DisposableServer;

/** Calls the Netty server with a library that has no component. The {@code all-clients} flag gives it a certificate. */
@RestController
class FeignController {

    interface NettyApi {
        @RequestLine("GET /")
        String greet();
    }

    private final NettyApi client;

    FeignController(DisposableServer netty) {
        this.client = Feign.builder().target(NettyApi.class, "https://localhost:" + netty.port());
    }

    @GetMapping("/feign")
    String relay() {
        return "Feign got: " + client.greet();
    }
}
