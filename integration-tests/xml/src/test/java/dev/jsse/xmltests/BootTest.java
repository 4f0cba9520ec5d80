package dev.jsse.xmltests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.jsse.spring.boot.TlsContexts;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import javax.net.ssl.SSLSocket;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.ImportResource;

/** XML beans as the contexts of a Boot application's Tomcat. */
@ExtendWith(OutputCaptureExtension.class)
class BootTest {

    private static final String GLOBAL_FLAG = "ssl.component.tomcat.use-global-ssl-context-parameters=true";

    @TempDir
    Path dir;

    @Configuration(proxyBeanMethods = false)
    @EnableAutoConfiguration
    @ImportResource("${xml}")
    static class Application {}

    @Test
    void theBeanNamedSslContextParametersIsTheGlobalContextAndRotates() throws Exception {
        Path keys = TestFiles.writeKeys(dir.resolve("rotating.p12"), Pki.BLUE);
        String body = """
                <jsse:sslContextParameters id="sslContextParameters">
                  <jsse:keyManagers><jsse:keyStore resource="%s" password="{{store.password}}"/></jsse:keyManagers>
                  <jsse:trustManagers><jsse:keyStore resource="/ca.pem"/></jsse:trustManagers>
                  <jsse:serverParameters clientAuthentication="${clients}"/>
                  <jsse:reload interval="20ms"/>
                </jsse:sslContextParameters>
                """.formatted(keys);
        try (ConfigurableApplicationContext application =
                run(body, GLOBAL_FLAG, "store.password=changeit", "clients=require")) {
            assertThat(serverName(application, Pki.GREEN)).isEqualTo("blue");
            assertThatThrownBy(() -> serverName(application, Pki.STRANGER)).isInstanceOf(IOException.class);

            TestFiles.writeKeys(keys, Pki.GREEN);

            await().untilAsserted(
                            () -> assertThat(serverName(application, Pki.GREEN)).isEqualTo("green"));
        }
    }

    @Test
    void aComponentMayNameAnotherBean() throws Exception {
        String body = DialectContract.server("sslContextParameters", "certAlias='blue'")
                + DialectContract.server("web", "certAlias='green'");
        try (ConfigurableApplicationContext application =
                run(body, "ssl.component.tomcat.ssl-context-parameters-ref=web")) {
            assertThat(serverName(application, null)).isEqualTo("green");
            assertThat(Pki.nameOf(application
                            .getBean(TlsContexts.class)
                            .global()
                            .orElseThrow()
                            .server()
                            .sslContext()))
                    .isEqualTo("blue");
        }
    }

    @Test
    void theFailureReportPlacesAMistakeAndShowsNoPassword(CapturedOutput output) {
        String body = DialectContract.server("sslContextParameters", "").replace("changeit", DialectContract.SECRET);

        assertThatThrownBy(() -> run(body, GLOBAL_FLAG)).isInstanceOf(RuntimeException.class);

        assertThat(output.getAll())
                .contains(
                        "APPLICATION FAILED TO START",
                        "tls.xml], <sslContextParameters id=\"sslContextParameters\">, keyManagers.keyStore")
                .doesNotContain(DialectContract.SECRET);
    }

    @SuppressWarnings("try")
    private ConfigurableApplicationContext run(String body, String... properties) throws IOException {
        try (ClassPathFolder classPath = new ClassPathFolder(Pki.write(dir))) {
            return new SpringApplicationBuilder(Application.class)
                    .properties(
                            "server.address=127.0.0.1",
                            "server.port=0",
                            "xml=" + SpringFiles.write(dir, body).toUri())
                    .properties(properties)
                    .run();
        }
    }

    /** Waits for an answer, because in TLS 1.3 a client's handshake ends before the server has judged it. */
    private static String serverName(ApplicationContext application, TestCertificate identity) throws IOException {
        int port = application.getEnvironment().getRequiredProperty("local.server.port", int.class);
        try (SSLSocket socket = (SSLSocket)
                PlainJsse.context(identity, Pki.CA).getSocketFactory().createSocket("127.0.0.1", port)) {
            socket.setSoTimeout(30_000);
            socket.getOutputStream().write("GET / HTTP/1.0\r\n\r\n".getBytes(StandardCharsets.US_ASCII));
            if (socket.getInputStream().read() < 0) {
                throw new IOException("The server closed the connection");
            }
            return TestFiles.commonName(socket.getSession().getPeerCertificates()[0]);
        }
    }
}
