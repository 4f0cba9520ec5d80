package dev.jsse.applications;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.TlsPeer;
import dev.jsse.testing.ManualPage;
import dev.jsse.testing.TestCertificate;
import java.io.IOException;
import java.nio.file.Path;
import java.security.Principal;
import org.junit.jupiter.api.Test;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.http.server.reactive.HttpHandler;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configuration.EnableWebSecurity;
import org.springframework.security.config.annotation.web.reactive.EnableWebFluxSecurity;
import org.springframework.security.config.web.server.ServerHttpSecurity;
import org.springframework.security.core.userdetails.MapReactiveUserDetailsService;
import org.springframework.security.core.userdetails.ReactiveUserDetailsService;
import org.springframework.security.core.userdetails.User;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.provisioning.InMemoryUserDetailsManager;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.server.SecurityWebFilterChain;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.reactive.config.EnableWebFlux;
import org.springframework.web.server.adapter.WebHttpHandlerBuilder;

/** The manual's recipes for Spring Security's {@code x509()}. */
class SpringSecurityTest extends ApplicationTest {

    private static final String REFUSED = "(?s)HTTP/1\\.[01] 40[13].*";

    @RestController
    static class Paths {

        @GetMapping("/actuator/health/liveness")
        String probe() {
            return "UP";
        }

        @GetMapping("/principal")
        String principal(Principal principal) {
            return principal.getName();
        }
    }

    @EnableWebSecurity
    static class Servlet {

        @Bean
        SecurityFilterChain security(HttpSecurity http) throws Exception {
            return http.x509(x509 -> x509.x509PrincipalExtractor(
                            leaf -> TlsPeer.of(leaf).orElseThrow().name()))
                    .authorizeHttpRequests(requests -> requests.requestMatchers("/actuator/health/**")
                            .permitAll()
                            .anyRequest()
                            .hasRole("CALLER"))
                    .build();
        }

        @Bean
        UserDetailsService callers() {
            return new InMemoryUserDetailsManager(User.withUsername("spiffe://td/web")
                    .password("")
                    .roles("CALLER")
                    .build());
        }
    }

    @EnableWebFlux
    @EnableWebFluxSecurity
    static class Reactive {

        @Bean
        SecurityWebFilterChain security(ServerHttpSecurity http) {
            return http.x509(x509 -> x509.principalExtractor(
                            leaf -> TlsPeer.of(leaf).orElseThrow().name()))
                    .authorizeExchange(exchanges -> exchanges
                            .pathMatchers("/actuator/health/**")
                            .permitAll()
                            .anyExchange()
                            .hasRole("CALLER"))
                    .build();
        }

        @Bean
        ReactiveUserDetailsService callers() {
            return new MapReactiveUserDetailsService(User.withUsername("spiffe://td/web")
                    .password("")
                    .roles("CALLER")
                    .build());
        }

        @Bean
        HttpHandler httpHandler(ApplicationContext application) {
            return WebHttpHandlerBuilder.applicationContext(application).build();
        }
    }

    @Test
    void inSpringMvcOnlyTheProbesPathIsOpen() throws IOException {
        assertRecipe(shop(Paths.class, Servlet.class), "SecurityFilterChain");
    }

    @Test
    void inWebFluxOnlyTheProbesPathIsOpen() throws IOException {
        assertRecipe(shop(Paths.class, Reactive.class).web(WebApplicationType.REACTIVE), "SecurityWebFilterChain");
    }

    private void assertRecipe(SpringApplicationBuilder application, String recipe) throws IOException {
        int port = port(run(
                application,
                context("ssl.config", SERVER, TOMCAT, "ssl.config.server-parameters.client-authentication=want")));
        TestCertificate web = CA.issue("web").names("spiffe://td/web").build();
        assertThat(client(web).path("/principal").get(port).body()).isEqualTo("spiffe://td/web");
        assertThat(client(null).path("/actuator/health/liveness").get(port).body())
                .isEqualTo("UP");
        assertThat(client(null).response(port)).matches(REFUSED);
        assertThat(client(ALICE).response(port)).matches(REFUSED);
        client(TestCertificate.ca("Our CA")
                        .issue("web")
                        .names("spiffe://td/web")
                        .build())
                .assertRefused(port);
        ManualPage.named("mtls.md")
                .assertRecipeIsIn(
                        Path.of("../boot-features/src/test/java/dev/jsse/applications/SpringSecurityTest.java"),
                        recipe);
    }
}
