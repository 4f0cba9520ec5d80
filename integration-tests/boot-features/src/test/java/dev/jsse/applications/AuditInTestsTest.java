package dev.jsse.applications;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.spring.boot.TlsAudit;
import dev.jsse.spring.boot.TlsConnection;
import dev.jsse.spring.boot.TlsConnection.Protection;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.springframework.context.ApplicationContext;
import org.springframework.web.client.RestClient;

/** A user's {@code @SpringBootTest} asserts with {@link TlsAudit}, and does not sleep. */
@Tag("slow")
@EnabledOnOs(OS.LINUX)
class AuditInTestsTest extends ApplicationTest {

    /** The audit sees the whole JVM, so the address on which other tests may have left connections is allowed. */
    private static final String HOST = "127.0.0.2";

    @Test
    void aCallWithTheFlagPassesAndAPlainOneIsListed() throws Exception {
        ApplicationContext application = closing(TestContexts.of(
                WebTestClientTest.OnRandomPort.class,
                context(
                        "ssl.config",
                        CA.issue("shop").names(HOST).build(),
                        TOMCAT,
                        HTTP,
                        REQUIRE,
                        "server.address=" + HOST,
                        "jsse.audit.enabled=true",
                        "jsse.audit.allow-loopback=false",
                        "jsse.audit.allow=127.0.0.1")));
        TlsAudit audit = application.getBean(TlsAudit.class);
        int port = port(application);

        RestClient client = application.getBean(RestClient.Builder.class).build();
        assertThat(client.get()
                        .uri("https://" + HOST + ":" + port + "/peer")
                        .retrieve()
                        .body(String.class))
                .isEqualTo("shop");
        audit.assertNoViolations();
        assertThat(audit.connections())
                .filteredOn(row -> row.port() == port)
                .extracting(TlsConnection::protection)
                .containsExactly(Protection.CONTEXT, Protection.CONTEXT);

        ServerSocket plain = closing(new ServerSocket(0, 1, InetAddress.getByName(HOST)));
        closing(new Socket(HOST, plain.getLocalPort()))
                .getOutputStream()
                .write("hello".getBytes(StandardCharsets.US_ASCII));
        assertThatThrownBy(audit::assertNoViolations)
                .isInstanceOf(AssertionError.class)
                .hasMessageContainingAll(
                        "outbound " + HOST + ":" + plain.getLocalPort() + " plain, by "
                                + getClass().getName(),
                        "jsse.audit.allow")
                .hasMessageNotContaining(":" + port + " ");
    }
}
