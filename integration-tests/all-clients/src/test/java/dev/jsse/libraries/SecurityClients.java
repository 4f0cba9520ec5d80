package dev.jsse.libraries;

import static dev.jsse.libraries.Library.expectingHello;

import dev.jsse.libraries.Library.Call;
import org.springframework.mock.http.server.reactive.MockServerHttpRequest;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.mock.web.MockHttpServletResponse;
import org.springframework.mock.web.server.MockServerWebExchange;
import org.springframework.security.authentication.TestingAuthenticationToken;
import org.springframework.security.oauth2.client.AuthorizedClientServiceOAuth2AuthorizedClientManager;
import org.springframework.security.oauth2.client.InMemoryOAuth2AuthorizedClientService;
import org.springframework.security.oauth2.client.OAuth2AuthorizationContext;
import org.springframework.security.oauth2.client.OAuth2AuthorizedClientProviderBuilder;
import org.springframework.security.oauth2.client.registration.ClientRegistration;
import org.springframework.security.oauth2.client.registration.InMemoryClientRegistrationRepository;
import org.springframework.security.oauth2.client.registration.InMemoryReactiveClientRegistrationRepository;
import org.springframework.security.oauth2.client.web.HttpSessionOAuth2AuthorizedClientRepository;
import org.springframework.security.oauth2.client.web.client.OAuth2ClientHttpRequestInterceptor;
import org.springframework.security.oauth2.client.web.reactive.function.client.ServerOAuth2AuthorizedClientExchangeFilterFunction;
import org.springframework.security.oauth2.client.web.reactive.function.client.ServletOAuth2AuthorizedClientExchangeFilterFunction;
import org.springframework.security.oauth2.client.web.server.WebSessionServerOAuth2AuthorizedClientRepository;
import org.springframework.security.oauth2.core.AuthorizationGrantType;
import org.springframework.security.oauth2.server.resource.authentication.BearerTokenAuthenticationToken;
import org.springframework.security.oauth2.server.resource.authentication.JwtIssuerAuthenticationManagerResolver;
import org.springframework.security.oauth2.server.resource.authentication.JwtIssuerReactiveAuthenticationManagerResolver;
import org.springframework.web.client.RestClient;
import org.springframework.web.reactive.function.client.WebClient;
import org.springframework.web.server.ServerWebExchange;

/** Parts of Spring Security that make their own HTTP clients, out of the {@code oauth2} component's sight. */
final class SecurityClients {

    private SecurityClients() {}

    static Call trustedIssuers(String url, Deployment deployment) {
        var manager =
                JwtIssuerAuthenticationManagerResolver.fromTrustedIssuers(url).resolve(new MockHttpServletRequest());
        return expectingHello(() -> manager.authenticate(withNewKey(url)).getName());
    }

    static Call reactiveTrustedIssuers(String url, Deployment deployment) {
        var manager = JwtIssuerReactiveAuthenticationManagerResolver.fromTrustedIssuers(url)
                .resolve(exchange())
                .block();
        return expectingHello(
                () -> manager.authenticate(withNewKey(url)).block().getName());
    }

    static Call servletExchangeFilter(String url, Deployment deployment) {
        var filter = new ServletOAuth2AuthorizedClientExchangeFilterFunction(
                new InMemoryClientRegistrationRepository(registration(url)),
                new HttpSessionOAuth2AuthorizedClientRepository());
        filter.setDefaultClientRegistrationId("sso");
        WebClient client = WebClient.builder().filter(filter).build();
        return expectingHello(() -> client.get()
                .uri(url + "/hello")
                .attributes(ServletOAuth2AuthorizedClientExchangeFilterFunction.httpServletRequest(
                        new MockHttpServletRequest()))
                .attributes(ServletOAuth2AuthorizedClientExchangeFilterFunction.httpServletResponse(
                        new MockHttpServletResponse()))
                .retrieve()
                .bodyToMono(String.class)
                .block());
    }

    static Call serverExchangeFilter(String url, Deployment deployment) {
        var filter = new ServerOAuth2AuthorizedClientExchangeFilterFunction(
                new InMemoryReactiveClientRegistrationRepository(registration(url)),
                new WebSessionServerOAuth2AuthorizedClientRepository());
        filter.setDefaultClientRegistrationId("sso");
        WebClient client = WebClient.builder().filter(filter).build();
        return expectingHello(() -> client.get()
                .uri(url + "/hello")
                .retrieve()
                .bodyToMono(String.class)
                .contextWrite(context -> context.put(ServerWebExchange.class, exchange()))
                .block());
    }

    static Call providerFromBuilder(String url, Deployment deployment) {
        var provider = OAuth2AuthorizedClientProviderBuilder.builder()
                .clientCredentials()
                .build();
        var request = OAuth2AuthorizationContext.withClientRegistration(registration(url))
                .principal(new TestingAuthenticationToken("shop", ""))
                .build();
        return expectingHello(() -> provider.authorize(request).getAccessToken().getTokenValue());
    }

    static Call interceptor(String url, Deployment deployment) {
        var registrations = new InMemoryClientRegistrationRepository(registration(url));
        var interceptor =
                new OAuth2ClientHttpRequestInterceptor(new AuthorizedClientServiceOAuth2AuthorizedClientManager(
                        registrations, new InMemoryOAuth2AuthorizedClientService(registrations)));
        interceptor.setClientRegistrationIdResolver(request -> "sso");
        RestClient client = RestClient.builder().requestInterceptor(interceptor).build();
        return expectingHello(() -> client.get().uri(url + "/hello").retrieve().body(String.class));
    }

    static ClientRegistration registration(String url) {
        return ClientRegistration.withRegistrationId("sso")
                .clientId("shop")
                .clientSecret("test")
                .authorizationGrantType(AuthorizationGrantType.CLIENT_CREDENTIALS)
                .issuerUri(url)
                .tokenUri(url + "/token")
                .jwkSetUri(url + "/keys")
                .build();
    }

    private static BearerTokenAuthenticationToken withNewKey(String issuer) throws Exception {
        Tokens.renameKey();
        return new BearerTokenAuthenticationToken(Tokens.from(issuer));
    }

    private static ServerWebExchange exchange() {
        return MockServerWebExchange.from(MockServerHttpRequest.get("/"));
    }
}
