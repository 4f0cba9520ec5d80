package dev.jsse.sample;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.jsse.KeyStoreParameters;
import dev.jsse.spring.boot.TlsAudit;
import dev.jsse.spring.boot.TlsConnection;
import dev.jsse.testing.HttpsProbe;
import dev.jsse.testing.Ports;
import dev.jsse.testing.TestFiles;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ConfigurableApplicationContext;

/** Follows the commands that the sample prints, with the JDK's client in the place of curl. */
@ExtendWith(OutputCaptureExtension.class)
class SampleApplicationTest {

    @TempDir
    Path folder;

    @Test
    void thePrintedCommandsWork(CapturedOutput output) throws Exception {
        try (ConfigurableApplicationContext application = start("--jsse.redirect-port=" + Ports.free())) {
            assertThat(application.isRunning()).isTrue();
            List<String> commands = output.getOut()
                    .lines()
                    .filter(line -> line.startsWith("curl "))
                    .toList();
            assertThat(commands).noneMatch(command -> command.contains(" -k") || command.contains("--insecure"));
            String jetty = curl(commands.get(0));
            assertThat(jetty).matches("server=jetty protocol=TLSv1.3 suite=TLS_\\w+ peer=anonymous serial=\\w+\n");
            assertThat(curl(commands.get(1)))
                    .startsWith("server=undertow protocol=TLSv1.3")
                    .contains("peer=anonymous");
            assertThat(curl(commands.get(2)))
                    .startsWith("server=netty protocol=TLSv1.3")
                    .contains("peer=client.localhost");
            assertThatThrownBy(() -> curl(commands.get(2).replaceAll("--(cert|key) \"[^\"]+\"", "")))
                    .isInstanceOf(IOException.class);
            assertThat(curl(commands.get(3)))
                    .startsWith("RestClient got: server=netty protocol=TLSv1.3")
                    .contains("peer=client.localhost");
            assertThat(curl(commands.get(4)))
                    .startsWith("Feign got: server=netty protocol=TLSv1.3")
                    .contains("peer=client.localhost");
            assertThat(commands.get(5)).contains("--location http://");
            assertThat(curl(commands.get(5))).isEqualTo(jetty);

            assertTheAuditReportsOnlyTheViolation(application.getBean(TlsAudit.class), commands, output);

            assertThat(curl(commands.get(6))).startsWith("A new certificate");
            String oldSerial = jetty.substring(jetty.indexOf("serial="));
            for (String command : commands.subList(0, 3)) {
                await().atMost(Duration.ofSeconds(30))
                        .until(() -> !curl(command).contains(oldSerial));
            }
        }
    }

    private static void assertTheAuditReportsOnlyTheViolation(
            TlsAudit audit, List<String> commands, CapturedOutput output) throws Exception {
        assertThat(curl(commands.get(8))).startsWith("HttpClient got: server=jetty");
        assertThat(curl(commands.get(7))).startsWith("HttpClient got: server=jetty");
        // The redirect port is not the one that the sample allows.
        assertThat(audit.violations())
                .filteredOn(row -> !commands.get(5).contains(":" + row.port() + "/"))
                .singleElement()
                .satisfies(row -> {
                    assertThat(row.protection()).isEqualTo(TlsConnection.Protection.OTHER_TLS);
                    assertThat(row.count()).isOne();
                });
        assertThat(output).contains("other-tls, by java.net.http.HttpClient. Remove the client's own trust store");
    }

    @Test
    void theLogSaysSoWhenOnlyOtherServersAreSecured(CapturedOutput output) throws IOException {
        try (ConfigurableApplicationContext application =
                start("--ssl.component.jetty.use-global-ssl-context-parameters=false", "--jsse.redirect-port=-1")) {
            assertThat(output).contains("the embedded server, which is jetty, stays in plain text");
            assertThat(HttpsProbe.plainText(
                            application.getEnvironment().getRequiredProperty("local.server.port", Integer.class),
                            "/none"))
                    .startsWith("HTTP/1.1 404");
        }
    }

    private ConfigurableApplicationContext start(String... more) {
        return SpringApplication.run(
                SampleApplication.class,
                Stream.concat(
                                Stream.of(
                                        "--server.port=0",
                                        "--ssl.component.undertow.port=0",
                                        "--sample.netty-port=0",
                                        "--sample.certificates=" + folder,
                                        "--server.shutdown=immediate"),
                                Stream.of(more))
                        .toArray(String[]::new));
    }

    private static String curl(String command) throws IOException, InterruptedException {
        KeyStoreParameters identity = null;
        if (command.contains("--cert")) {
            identity = TestFiles.store(option(command, "--cert"), null);
            identity.setPrivateKey(option(command, "--key"));
        }
        SSLContext context = TestFiles.parameters(identity, TestFiles.store(option(command, "--cacert"), null))
                .createClientSSLContext();
        HttpRequest request = HttpRequest.newBuilder(URI.create(command.substring(command.lastIndexOf(' ') + 1)))
                .timeout(Duration.ofSeconds(30))
                .method(command.contains("-X POST") ? "POST" : "GET", HttpRequest.BodyPublishers.noBody())
                .build();
        return HttpClient.newBuilder()
                .sslContext(context)
                .followRedirects(HttpClient.Redirect.NORMAL)
                .build()
                .send(request, HttpResponse.BodyHandlers.ofString())
                .body();
    }

    private static String option(String command, String name) {
        return command.replaceFirst(".*" + name + " \"([^\"]+)\".*", "$1");
    }
}
