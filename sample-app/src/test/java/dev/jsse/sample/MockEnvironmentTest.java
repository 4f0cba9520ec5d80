package dev.jsse.sample;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.TlsContext;
import dev.jsse.spring.boot.TlsContexts;
import dev.jsse.testing.Handshake;
import javax.net.ssl.SSLException;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.test.annotation.DirtiesContext;

/** A user's test with no embedded server needs no change to its TLS properties. */
@SpringBootTest(
        properties = {
            "ssl.component.undertow.port=0",
            "sample.netty-port=0",
            "sample.certificates=target/dev-certificates"
        })
@DirtiesContext
class MockEnvironmentTest {

    @Test
    void theContextsAreLoaded(@Autowired TlsContexts contexts) throws SSLException {
        TlsContext jetty = contexts.ofComponent("jetty").orElseThrow();
        assertThat(Handshake.between(jetty.client().sslContext(), jetty.server().sslContext())
                        .serverName())
                .isEqualTo("localhost");
    }
}
