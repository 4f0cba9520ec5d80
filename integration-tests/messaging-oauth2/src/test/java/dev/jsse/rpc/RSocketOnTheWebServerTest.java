package dev.jsse.rpc;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.kit.ClientTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.springframework.boot.test.context.runner.ReactiveWebApplicationContextRunner;

@Tag("slow")
class RSocketOnTheWebServerTest extends ClientTest {

    @Test
    void aRouteNeedsTheWebServersTls() {
        identity(SERVER);
        turnOn("rsocket");
        properties.put("spring.rsocket.server.mapping-path", "/rsocket");
        properties.put("spring.rsocket.server.transport", "websocket");
        application()
                .run(app -> assertThat(app).getFailure().rootCause().hasMessageContainingAll("mapping-path", "no TLS"));

        turnOn("netty");
        assertThat(Contexts.warningsOf(
                        () -> application().run(app -> assertThat(app).hasNotFailed())))
                .doesNotContain("rsocket");
    }

    private ReactiveWebApplicationContextRunner application() {
        return Contexts.configured(new ReactiveWebApplicationContextRunner(), RSocketServerTest.PARTS, properties);
    }
}
