package dev.jsse.libraries;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.libraries.Library.Call;
import dev.jsse.testing.Unchecked;
import jakarta.servlet.Filter;
import java.util.List;
import java.util.Map;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.mock.http.server.reactive.MockServerHttpRequest;
import org.springframework.mock.web.MockFilterChain;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.mock.web.MockHttpServletResponse;
import org.springframework.mock.web.server.MockServerWebExchange;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configuration.EnableWebSecurity;
import org.springframework.security.config.web.server.ServerHttpSecurity;
import org.springframework.security.oauth2.client.oidc.server.session.InMemoryReactiveOidcSessionRegistry;
import org.springframework.security.oauth2.client.oidc.session.InMemoryOidcSessionRegistry;
import org.springframework.security.oauth2.client.oidc.session.OidcSessionInformation;
import org.springframework.security.oauth2.client.registration.InMemoryClientRegistrationRepository;
import org.springframework.security.oauth2.client.registration.InMemoryReactiveClientRegistrationRepository;
import org.springframework.security.oauth2.core.oidc.OidcIdToken;
import org.springframework.security.oauth2.core.oidc.user.DefaultOidcUser;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.server.WebFilterChainProxy;
import org.springframework.web.server.WebFilter;
import reactor.core.publisher.Mono;

/** Spring Security's filter chains, which are given mock requests and make real calls. */
final class SecurityChains {

    private static final String BACK_CHANNEL = "/logout/connect/back-channel/sso";

    @EnableWebSecurity
    static class ServletSecurity {}

    private SecurityChains() {}

    static Call reactiveJwt(String url, Deployment deployment) {
        return resourceServer(url, server -> server.jwt(jwt -> jwt.jwkSetUri(url + "/keys")));
    }

    static Call reactiveIntrospection(String url, Deployment deployment) {
        return resourceServer(
                url,
                server -> server.opaqueToken(token ->
                        token.introspectionUri(url + "/introspect").introspectionClientCredentials("shop", "test")));
    }

    /** It fetches the key set, and then calls the application's own logout address for each session. */
    static Call servletLogout(String url, Deployment deployment) {
        var sessions = new InMemoryOidcSessionRegistry();
        var beans = deployment.closing(new AnnotationConfigApplicationContext());
        beans.register(ServletSecurity.class);
        beans.registerBean(InMemoryOidcSessionRegistry.class, () -> sessions);
        beans.registerBean(
                InMemoryClientRegistrationRepository.class,
                () -> new InMemoryClientRegistrationRepository(SecurityClients.registration(url)));
        beans.registerBean(
                SecurityFilterChain.class,
                () -> Unchecked.get(() -> beans.getBean(HttpSecurity.class)
                        .oidcLogout(logout -> logout.backChannel(channel -> channel.logoutUri(url + "/logout")))
                        .build()));
        beans.refresh();
        Filter chain = beans.getBean("springSecurityFilterChain", Filter.class);
        return () -> {
            Tokens.renameKey();
            sessions.saveSessionInformation(session(url));
            var request = new MockHttpServletRequest("POST", BACK_CHANNEL);
            request.setServletPath(BACK_CHANNEL);
            request.setParameter("logout_token", Tokens.from(url));
            var response = new MockHttpServletResponse();
            chain.doFilter(request, response, new MockFilterChain());
            assertThat(response.getStatus()).as(response.getContentAsString()).isEqualTo(200);
        };
    }

    static Call reactiveLogout(String url, Deployment deployment) {
        var sessions = new InMemoryReactiveOidcSessionRegistry();
        WebFilter chain = new WebFilterChainProxy(ServerHttpSecurity.http()
                .oidcLogout(logout -> logout.clientRegistrationRepository(
                                new InMemoryReactiveClientRegistrationRepository(SecurityClients.registration(url)))
                        .oidcSessionRegistry(sessions)
                        .backChannel(channel -> channel.logoutUri(url + "/logout")))
                .build());
        return () -> {
            Tokens.renameKey();
            sessions.saveSessionInformation(session(url)).block();
            assertAccepted(
                    chain,
                    MockServerHttpRequest.post(BACK_CHANNEL)
                            .contentType(MediaType.APPLICATION_FORM_URLENCODED)
                            .body("logout_token=" + Tokens.from(url)));
        };
    }

    private static Call resourceServer(String url, Customizer<ServerHttpSecurity.OAuth2ResourceServerSpec> server) {
        WebFilter chain = new WebFilterChainProxy(
                ServerHttpSecurity.http().oauth2ResourceServer(server).build());
        return () -> {
            Tokens.renameKey();
            assertAccepted(
                    chain,
                    MockServerHttpRequest.get("/")
                            .header("Authorization", "Bearer " + Tokens.from(url))
                            .build());
        };
    }

    private static void assertAccepted(WebFilter chain, MockServerHttpRequest request) {
        MockServerWebExchange exchange = MockServerWebExchange.from(request);
        chain.filter(exchange, unused -> Mono.empty()).block();
        assertThat(exchange.getResponse().getStatusCode()).isIn(null, HttpStatus.OK);
    }

    private static OidcSessionInformation session(String issuer) {
        OidcIdToken token = OidcIdToken.withTokenValue("test")
                .issuer(issuer)
                .subject("hello")
                .audience(List.of("shop"))
                .build();
        return new OidcSessionInformation("session", Map.of(), new DefaultOidcUser(List.of(), token));
    }
}
