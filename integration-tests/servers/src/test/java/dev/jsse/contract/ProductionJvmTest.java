package dev.jsse.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.jsse.spring.boot.undertow.UndertowListener;
import dev.jsse.testing.HttpsProbe;
import dev.jsse.testing.ProductionJvm;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.springframework.boot.SpringApplication;
import org.springframework.context.ConfigurableApplicationContext;

/** Each server and its management port from an executable jar, under what platforms inject. */
@Tag("slow")
class ProductionJvmTest extends ServerContract {

    private static final Pattern PORTS = Pattern.compile("server on (\\d+), management on (\\d+)\\.");

    private final ServerVariant pair = ServerVariant.all().get(0);

    @Test
    void theContextRulesBothPorts() throws Exception {
        assertContextRules();
    }

    /** Only Tomcat takes its defaults from these properties. */
    @Test
    @EnabledIfSystemProperty(named = "server", matches = "tomcat")
    void theJvmsKeyStoreMayBeAToken() throws Exception {
        assertThat(assertContextRules("-Djavax.net.ssl.keyStore=NONE", "-Djavax.net.ssl.keyStoreType=PKCS11"))
                .doesNotContain("PKCS11");
    }

    private String assertContextRules(String... options) throws Exception {
        requireClientCertificates();
        config("secure-socket-protocols", TLS_1_3 + "," + TLS_1_2);
        config("cipher-suites", "TLS_AES_128_GCM_SHA256," + AES_128 + "," + ProductionJvm.BANNED_SUITE);
        properties.put(pair.flag(), true);
        properties.put("spring.main.web-application-type", pair.type());
        for (String port : pair.isListener() ? List.of(pair.component()) : List.of("server", "management.server")) {
            properties.put(port + ".port", 0);
            properties.put(port + ".address", "127.0.0.1");
        }
        List<String> arguments = new ArrayList<>(List.of(options));
        properties.forEach((key, value) -> arguments.add("--" + key + "=" + value));

        try (ServerSocket proxy = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
                ProductionJvm jvm =
                        ProductionJvm.start(folder, FOREIGN_CA, proxy.getLocalPort(), Main.class, arguments)) {
            await().atMost(Duration.ofMinutes(2))
                    .until(() ->
                            !jvm.process().isAlive() || PORTS.matcher(jvm.log()).find());
            Matcher ports = PORTS.matcher(jvm.log());
            assertThat(ports.find()).as(jvm::log).isTrue();
            assertPort(Integer.parseInt(ports.group(1)), "/peer");
            if (!pair.isListener()) {
                assertPort(Integer.parseInt(ports.group(2)), "/actuator/health");
            }
            return jvm.log();
        }
    }

    private static void assertPort(int port, String path) throws Exception {
        assertThat(client(ALICE).path(path).get(port))
                .extracting(HttpsProbe.Reply::server, HttpsProbe.Reply::protocol, HttpsProbe.Reply::suite)
                .containsExactly("server", TLS_1_3, "TLS_AES_128_GCM_SHA256");
        assertThat(client(ALICE).path(path).protocol(TLS_1_2).get(port).suite()).isEqualTo(AES_128);
        client(ALICE).path(path).suites(ProductionJvm.PLATFORM_SUITE).assertRefused(port);
        client(ALICE).path(path).suites(ProductionJvm.BANNED_SUITE).assertRefused(port);
        client(MALLORY).path(path).assertRefused(port);
    }

    static final class Main {

        public static void main(String[] arguments) throws Exception {
            ProductionJvm.assertInside();
            ConfigurableApplicationContext application = SpringApplication.run(PeerApplication.class, arguments);
            RunningServer server = new RunningServer(application, List.of(), List.of());
            boolean listener = application.getBeanNamesForType(UndertowListener.class).length > 0;
            System.out.printf(
                    "server on %d, management on %d.%n", server.port(), listener ? 0 : server.managementPort());
        }
    }
}
