package dev.jsse.rpc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.kit.ClientTest;
import dev.jsse.kit.TlsTerminator;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.Unchecked;
import jakarta.servlet.Filter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.springframework.aop.framework.autoproxy.BeanNameAutoProxyCreator;
import org.springframework.aop.support.AopUtils;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.test.context.runner.AbstractApplicationContextRunner;
import org.springframework.boot.test.context.runner.ReactiveWebApplicationContextRunner;
import org.springframework.boot.test.context.runner.WebApplicationContextRunner;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;
import org.springframework.mock.http.server.reactive.MockServerHttpRequest;
import org.springframework.mock.web.MockFilterChain;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.mock.web.MockHttpServletResponse;
import org.springframework.mock.web.MockHttpSession;
import org.springframework.mock.web.server.MockServerWebExchange;
import org.springframework.mock.web.server.MockWebSession;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configuration.EnableWebSecurity;
import org.springframework.security.config.annotation.web.reactive.EnableWebFluxSecurity;
import org.springframework.security.config.web.server.ServerHttpSecurity;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.oauth2.client.OAuth2AuthorizeRequest;
import org.springframework.security.oauth2.client.OAuth2AuthorizedClientManager;
import org.springframework.security.oauth2.client.ReactiveOAuth2AuthorizedClientManager;
import org.springframework.security.oauth2.client.registration.ClientRegistrationRepository;
import org.springframework.security.oauth2.jwt.JwtDecoder;
import org.springframework.security.oauth2.jwt.ReactiveJwtDecoder;
import org.springframework.security.oauth2.server.resource.introspection.OpaqueTokenIntrospector;
import org.springframework.security.oauth2.server.resource.introspection.ReactiveOpaqueTokenIntrospector;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.server.SecurityWebFilterChain;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebSession;
import org.springframework.web.util.UriComponentsBuilder;
import reactor.core.publisher.Mono;

/**
 * Boot's resource server and client as a whole. The JVM does not trust our CA, so each call that arrives has come over
 * our context.
 */
@Tag("slow")
class OAuth2ApplicationTest extends ClientTest {

    private static final String PREFIX = "spring.security.oauth2.";
    private static final String PARTS = "(Reactive)?OAuth2(Client|ClientWebSecurity|ResourceServer)";

    private TlsTerminator front;
    private String issuer;

    @Configuration
    @EnableWebSecurity
    static class Servlet {
        @Bean
        SecurityFilterChain chain(HttpSecurity http, Environment environment) throws Exception {
            String keys = environment.getProperty("own-keys");
            return http.oauth2Login(Customizer.withDefaults())
                    .oauth2Client(Customizer.withDefaults())
                    .oauth2ResourceServer(
                            server -> server.jwt(keys == null ? Customizer.withDefaults() : jwt -> jwt.jwkSetUri(keys)))
                    .build();
        }
    }

    @Configuration
    @EnableWebFluxSecurity
    static class Reactive {
        @Bean
        SecurityWebFilterChain chain(ServerHttpSecurity http) {
            return http.oauth2Login(Customizer.withDefaults())
                    .oauth2Client(Customizer.withDefaults())
                    .build();
        }
    }

    record NeedsIntrospector(OpaqueTokenIntrospector introspector) implements BeanPostProcessor {}

    record NeedsRegistrations(ClientRegistrationRepository registrations) implements BeanPostProcessor {}

    @BeforeEach
    void describe() {
        turnOn("oauth2");
        useIssuer(SERVER, "");
        properties.put(PREFIX + "resourceserver.opaquetoken.client-id", "shop");
        properties.put(PREFIX + "resourceserver.opaquetoken.client-secret", "secret");
        for (String id : List.of("login", "machine")) {
            properties.put(PREFIX + "client.registration." + id + ".provider", "sso");
            properties.put(PREFIX + "client.registration." + id + ".client-id", "shop");
            properties.put(PREFIX + "client.registration." + id + ".client-secret", "secret");
        }
        properties.put(PREFIX + "client.registration.login.scope", "openid,profile");
        properties.put(PREFIX + "client.registration.machine.authorization-grant-type", "client_credentials");
        Issuer.CALLS.clear();
    }

    @Test
    void aServletApplicationMakesEveryCallOverOurTls() {
        assertThat(Contexts.warningsOf(() -> servlet(app -> {
                    assertThat(app.getBean(JwtDecoder.class)
                                    .decode(Issuer.token(issuer))
                                    .getSubject())
                            .isEqualTo("carol");
                    assertThat(app.getBean(OpaqueTokenIntrospector.class)
                                    .introspect("token")
                                    .getName())
                            .isEqualTo("carol");
                    assertThat(app.getBean(OAuth2AuthorizedClientManager.class)
                                    .authorize(machine()
                                            .attribute(
                                                    "jakarta.servlet.http.HttpServletRequest",
                                                    new MockHttpServletRequest())
                                            .attribute(
                                                    "jakarta.servlet.http.HttpServletResponse",
                                                    new MockHttpServletResponse())
                                            .build())
                                    .getAccessToken()
                                    .getTokenValue())
                            .isEqualTo("granted");
                    MockHttpSession session = new MockHttpSession();
                    assertLogsIn((path, query) -> {
                        MockHttpServletRequest request = new MockHttpServletRequest("GET", path);
                        request.setServletPath(path);
                        request.setSession(session);
                        request.setParameters(query);
                        MockHttpServletResponse response = new MockHttpServletResponse();
                        return Unchecked.get(() -> {
                            app.getBean("springSecurityFilterChain", Filter.class)
                                    .doFilter(request, response, new MockFilterChain());
                            return response.getRedirectedUrl();
                        });
                    });
                })))
                .isEmpty();
    }

    @Test
    void aReactiveApplicationMakesEveryCallOverOurTls() {
        assertThat(Contexts.warningsOf(() -> configured(new ReactiveWebApplicationContextRunner(), Reactive.class)
                        .run(app -> {
                            assertThat(app.getBean(ReactiveJwtDecoder.class)
                                            .decode(Issuer.token(issuer))
                                            .block()
                                            .getSubject())
                                    .isEqualTo("carol");
                            assertThat(app.getBean(ReactiveOpaqueTokenIntrospector.class)
                                            .introspect("token")
                                            .block()
                                            .getName())
                                    .isEqualTo("carol");
                            assertThat(app.getBean(ReactiveOAuth2AuthorizedClientManager.class)
                                            .authorize(machine()
                                                    .attribute(
                                                            ServerWebExchange.class.getName(),
                                                            MockServerWebExchange.from(MockServerHttpRequest.get("/")))
                                                    .build())
                                            .block()
                                            .getAccessToken()
                                            .getTokenValue())
                                    .isEqualTo("granted");
                            WebSession session = new MockWebSession();
                            assertLogsIn((path, query) -> {
                                var request = MockServerHttpRequest.get("http://localhost" + path);
                                query.forEach(request::queryParam);
                                var exchange = MockServerWebExchange.builder(request)
                                        .session(session)
                                        .build();
                                app.getBean(org.springframework.security.web.server.WebFilterChainProxy.class)
                                        .filter(exchange, end -> Mono.empty())
                                        .block();
                                return exchange.getResponse()
                                        .getHeaders()
                                        .getLocation()
                                        .toString();
                            });

                            SecurityContext signedIn = session.getRequiredAttribute("SPRING_SECURITY_CONTEXT");
                            var exchange = MockServerWebExchange.builder(MockServerHttpRequest.get("/"))
                                    .session(session)
                                    .build();
                            Issuer.CALLS.clear();
                            app.getBean(ReactiveOAuth2AuthorizedClientManager.class)
                                    .authorize(OAuth2AuthorizeRequest.withClientRegistrationId("login")
                                            .principal(signedIn.getAuthentication())
                                            .attribute(ServerWebExchange.class.getName(), exchange)
                                            .build())
                                    .contextWrite(context -> context.put(ServerWebExchange.class, exchange))
                                    .block();
                            assertThat(Issuer.CALLS)
                                    .isEqualTo(
                                            System.getProperty("boot").startsWith("3")
                                                    ? List.of("refresh")
                                                    : List.of("refresh", "/keys", "/user"));
                        })))
                .isEmpty();
    }

    @Test
    void anIssuerThatOnlyTheJvmTrustsIsRefused() {
        useIssuer(FOREIGN_SERVER, "");
        configured(new WebApplicationContextRunner(), Servlet.class)
                .run(app -> assertThat(app).getFailure().hasStackTraceContaining("SSLHandshakeException"));
        assertThat(Issuer.CALLS).isEmpty();

        properties.put("ssl.component.oauth2.use-global-ssl-context-parameters", false);
        servlet(app -> assertThat(app.getBean(JwtDecoder.class)
                        .decode(Issuer.token(issuer))
                        .getSubject())
                .isEqualTo("carol"));
        assertThat(front.visits()).extracting(TlsTerminator.Visit::client).containsOnly(TlsTerminator.NOBODY);
    }

    @Test
    void anHttpAddressFromDiscoveryIsNotCalled() {
        useIssuer(SERVER, "/careless");
        servlet(app -> assertThatThrownBy(() -> app.getBean(JwtDecoder.class).decode(Issuer.token(issuer)))
                .hasStackTraceContaining("without TLS"));
        assertThat(Issuer.CALLS).isNotEmpty().doesNotContain("/keys");
    }

    @Test
    void aFilterChainsOwnDecoderNeedsAllClients() {
        properties.put("own-keys", issuer + "/keys");
        configured(new WebApplicationContextRunner(), Servlet.class)
                .run(app -> assertThat(app)
                        .getFailure()
                        .hasStackTraceContaining("NimbusJwtDecoder of a security filter chain"));
        turnOn("all-clients");
        assertThat(Contexts.warningsOf(() -> servlet(app -> {}))).doesNotContain("does not configure");
    }

    /** Plays the browser, which gets a redirect for each path and query. */
    private void assertLogsIn(java.util.function.BiFunction<String, Map<String, String>, String> browser) {
        var query = UriComponentsBuilder.fromUriString(browser.apply("/oauth2/authorization/login", Map.of()))
                .build()
                .getQueryParams();
        Issuer.nonce = query.getFirst("nonce");
        Issuer.CALLS.clear();
        String state = java.net.URLDecoder.decode(query.getFirst("state"), StandardCharsets.UTF_8);
        assertThat(browser.apply("/login/oauth2/code/login", Map.of("code", "given", "state", state)))
                .isEqualTo("/");
        assertThat(Issuer.CALLS).contains("/token", "/keys", "/user");
        assertThat(front.visits()).extracting(TlsTerminator.Visit::client).containsOnly("alice");
    }

    @Test
    void anIntrospectorBehindAnotherProxyIsSecured() {
        BeanNameAutoProxyCreator proxies = new BeanNameAutoProxyCreator();
        proxies.setBeanNames("*Introspector");
        configured(new WebApplicationContextRunner(), Servlet.class)
                .withBean(BeanNameAutoProxyCreator.class, () -> proxies)
                .run(app -> {
                    OpaqueTokenIntrospector introspector = app.getBean(OpaqueTokenIntrospector.class);
                    assertThat(AopUtils.isJdkDynamicProxy(introspector)).isTrue();
                    assertThat(introspector.introspect("token").getName()).isEqualTo("carol");
                });
    }

    @Test
    void whatAPostProcessorHasInjectedStopsStartUp() {
        // The JVM trusts this issuer, so nothing else would fail.
        useIssuer(FOREIGN_SERVER, "");
        assertStopsWith(NeedsRegistrations.class, "'clientRegistrationRepository'");
        useIssuer(SERVER, "");
        assertStopsWith(NeedsIntrospector.class, "'opaqueTokenIntrospector'");
    }

    private void assertStopsWith(Class<?> processor, String bean) {
        configured(new WebApplicationContextRunner(), Servlet.class)
                .withBean(processor)
                .run(app -> assertThat(app).getFailure().rootCause().hasMessageContainingAll(bean, "post-processor"));
    }

    private void useIssuer(TestCertificate identity, String path) {
        front = front(Issuer.WIRE, identity);
        issuer = at(front.port()) + path;
        properties.put(PREFIX + "resourceserver.jwt.issuer-uri", issuer);
        properties.put(PREFIX + "resourceserver.opaquetoken.introspection-uri", issuer + "/introspect");
        properties.put(PREFIX + "client.provider.sso.issuer-uri", issuer);
    }

    private static OAuth2AuthorizeRequest.Builder machine() {
        return OAuth2AuthorizeRequest.withClientRegistrationId("machine").principal("shop");
    }

    private void servlet(Consumer<ApplicationContext> test) {
        configured(new WebApplicationContextRunner(), Servlet.class).run(app -> {
            assertThat(app).hasNotFailed();
            test.accept(app);
        });
    }

    private <R extends AbstractApplicationContextRunner<R, ?, ?>> R configured(R runner, Class<?> own) {
        return Contexts.configured(runner.withUserConfiguration(own), PARTS, properties);
    }
}
