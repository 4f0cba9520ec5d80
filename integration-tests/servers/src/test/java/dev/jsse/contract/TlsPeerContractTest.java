package dev.jsse.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.jsse.TlsPeer;
import dev.jsse.testing.ManualPage;
import jakarta.annotation.Nullable;
import jakarta.servlet.Filter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.Optional;
import org.junit.jupiter.api.extension.ExtendWith;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.MDC;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Bean;
import org.springframework.core.annotation.Order;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.http.server.reactive.SslInfo;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.WebFilter;
import reactor.core.publisher.Mono;

@ExtendWith(OutputCaptureExtension.class)
class TlsPeerContractTest extends ServerContract {

    @RestController
    static class Callers {

        @GetMapping("/hello")
        String hello(TlsPeer caller) {
            return "Hello, " + caller.name();
        }

        @GetMapping("/optional")
        String optional(Optional<TlsPeer> optional, @Nullable TlsPeer nullable) {
            return optional.map(TlsPeer::name).orElse("empty") + " " + nullable;
        }

        @GetMapping("/mdc")
        String mdc() {
            return String.valueOf(MDC.get("caller"));
        }
    }

    static class Recipe {

        @Bean
        @Order(-200)
        Filter callerFilter() {
            return (request, response, chain) -> {
                var certificates = (X509Certificate[]) request.getAttribute("jakarta.servlet.request.X509Certificate");
                String caller = TlsPeer.of(certificates).map(TlsPeer::toString).orElse("-");
                request.setAttribute("caller", caller);
                MDC.put("caller", caller);
                try {
                    chain.doFilter(request, response);
                } finally {
                    MDC.remove("caller");
                }
            };
        }
    }

    static class ReactiveRecipe {

        @Bean
        @Order(-200)
        WebFilter callerLog() {
            Logger log = LoggerFactory.getLogger("access");
            return (exchange, chain) -> {
                ServerHttpRequest request = exchange.getRequest();
                SslInfo tls = request.getSslInfo();
                String caller = TlsPeer.of(tls == null ? null : tls.getPeerCertificates())
                        .map(TlsPeer::toString)
                        .orElse("-");
                exchange.getResponse().beforeCommit(() -> {
                    HttpStatusCode status = exchange.getResponse().getStatusCode();
                    MDC.put("caller", caller);
                    log.info("{} {} {} {}", caller, request.getMethod(), request.getPath(), status);
                    MDC.remove("caller");
                    return Mono.empty();
                });
                return chain.filter(exchange);
            };
        }
    }

    @EachEmbeddedVariant
    void aControllerAndTheLogsGetTheCaller(ServerVariant variant, CapturedOutput output) throws IOException {
        boolean servlet = variant.type() == WebApplicationType.SERVLET;
        Path log = folder.resolve("access.log");
        config("server-parameters.client-authentication", "want");
        properties.put(variant.flag(), true);
        if (servlet) {
            accessLog(variant.server(), log);
        }
        try (RunningServer server = RunningServer.start(variant, properties, beans -> {
            beans.registerBean(Callers.class);
            if (servlet) {
                beans.registerBean(Recipe.class);
            } else {
                beans.registerBean(ReactiveRecipe.class);
            }
        })) {
            int port = server.port();
            assertThat(client(ALICE).path("/hello").get(port).body()).isEqualTo("Hello, spiffe://td/web");
            assertThat(client(ALICE).path("/optional").get(port).body()).isEqualTo("spiffe://td/web spiffe://td/web");
            assertThat(client(null).path("/hello?caller=admin&name=admin").response(port))
                    .matches("(?s)HTTP/1\\.[01] 401.*");
            assertThat(client(null).path("/optional").get(port).body()).isEqualTo("empty null");
            if (servlet) {
                assertThat(client(ALICE).path("/mdc").get(port).body()).isEqualTo("spiffe://td/web");
                assertThat(client(null).path("/mdc").get(port).body()).isEqualTo("-");
                await().atMost(Duration.ofSeconds(30))
                        .until(() ->
                                Files.exists(log) && Files.readString(log).contains("spiffe://td/web \"GET /hello"));
            } else {
                assertThat(output).contains("spiffe://td/web GET /hello 200", "- GET /hello 401");
            }
        }
    }

    @OncePerBootVersion
    void theManualHasTheseRecipes(ServerVariant unused) {
        Path source = Path.of("../servers/src/test/java/dev/jsse/contract/TlsPeerContractTest.java");
        ManualPage.named("mtls.md")
                .assertRecipeIsIn(source, "String hello(")
                .assertRecipeIsIn(source, "callerFilter")
                .assertRecipeIsIn(source, "callerLog");
    }

    /** With the manual's pattern. */
    private void accessLog(String server, Path file) {
        String prefix = "server." + server + ".accesslog.";
        String key = prefix + (server.equals("jetty") ? "custom-format" : "pattern");
        properties.put(key, ManualPage.named("mtls.md").block(key).replaceFirst("(?s).*" + key + "=([^\n]*).*", "$1"));
        properties.put(prefix + "enabled", true);
        if (server.equals("jetty")) {
            properties.put(prefix + "filename", file.toString());
            return;
        }
        properties.put(prefix + (server.equals("tomcat") ? "directory" : "dir"), folder.toString());
        properties.put(prefix + "prefix", "access.");
        properties.put(prefix + "suffix", "log");
        properties.put(prefix + "rotate", false);
        properties.put(prefix + "buffered", false);
    }
}
