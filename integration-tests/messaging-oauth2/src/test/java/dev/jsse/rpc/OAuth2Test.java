package dev.jsse.rpc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.kit.App;
import dev.jsse.kit.ClientTest;
import dev.jsse.kit.Row;
import dev.jsse.kit.TlsTerminator;
import dev.jsse.spring.boot.TlsContexts;
import java.net.URI;
import java.net.http.HttpClient;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.context.annotation.Bean;
import org.springframework.core.env.Environment;
import org.springframework.http.client.JdkClientHttpRequestFactory;
import org.springframework.security.oauth2.client.AuthorizedClientServiceOAuth2AuthorizedClientManager;
import org.springframework.security.oauth2.client.InMemoryOAuth2AuthorizedClientService;
import org.springframework.security.oauth2.client.OAuth2AuthorizedClientManager;
import org.springframework.security.oauth2.client.OAuth2AuthorizedClientProviderBuilder;
import org.springframework.security.oauth2.client.endpoint.OAuth2AccessTokenResponseClient;
import org.springframework.security.oauth2.client.endpoint.OAuth2ClientCredentialsGrantRequest;
import org.springframework.security.oauth2.client.oidc.authentication.OidcIdTokenDecoderFactory;
import org.springframework.security.oauth2.client.oidc.userinfo.OidcUserRequest;
import org.springframework.security.oauth2.client.oidc.userinfo.OidcUserService;
import org.springframework.security.oauth2.client.registration.ClientRegistration;
import org.springframework.security.oauth2.client.registration.ClientRegistrationRepository;
import org.springframework.security.oauth2.client.registration.InMemoryClientRegistrationRepository;
import org.springframework.security.oauth2.client.userinfo.OAuth2UserService;
import org.springframework.security.oauth2.core.oidc.user.OidcUser;
import org.springframework.security.oauth2.jwt.JwtDecoder;
import org.springframework.security.oauth2.jwt.JwtDecoderFactory;
import org.springframework.security.oauth2.jwt.JwtDecoders;
import org.springframework.security.oauth2.jwt.JwtValidationException;
import org.springframework.security.oauth2.jwt.NimbusJwtDecoder;
import org.springframework.security.oauth2.jwt.NimbusReactiveJwtDecoder;
import org.springframework.security.oauth2.jwt.ReactiveJwtDecoder;
import org.springframework.security.oauth2.server.resource.authentication.JwtIssuerAuthenticationManagerResolver;
import org.springframework.util.ClassUtils;
import org.springframework.web.client.RestTemplate;

class OAuth2Test extends ClientTest {

    private static final String PREFIX = "spring.security.oauth2.";

    @ParameterizedTest
    @ValueSource(
            strings = {
                "resourceserver.jwt.jwk-set-uri",
                "resourceserver.jwt.issuer-uri",
                "resourceserver.opaquetoken.introspection-uri",
                "client.provider.sso.token-uri",
                "client.provider.sso.user-info-uri"
            })
    void anHttpAddressStopsStartUp(String key) {
        properties.put(PREFIX + key, "http://shop:hunter2@localhost/path");
        assertStops(() -> start("oauth2"), "oauth2", PREFIX + key);
        assertThatThrownBy(() -> start("oauth2")).rootCause().hasMessageNotContaining("hunter2");
    }

    @Test
    @SuppressWarnings("unchecked")
    void anIdTokenIsVerifiedWithKeysThatCameOverOurTls() throws Exception {
        JwtDecoderFactory<ClientRegistration> decoders = start("oauth2").getBean(JwtDecoderFactory.class);
        Row.Caller client =
                at -> decoders.createDecoder(HttpContractTest.registration(at)).decode(Issuer.token(at.toString()));
        TlsTerminator front = front(Issuer.WIRE, SERVER);
        assertThat(visit(client, front).client()).isEqualTo("alice");
        assertRefuses(client, front(Issuer.WIRE, FOREIGN_SERVER));

        ClientRegistration ours = HttpContractTest.registration(at(front.port()));
        ClientRegistration another = ClientRegistration.withClientRegistration(ours)
                .clientId("another")
                .build();
        assertThatThrownBy(() -> decoders.createDecoder(another)
                        .decode(Issuer.token(at(front.port()).toString())))
                .isInstanceOf(JwtValidationException.class);
        assertThatThrownBy(() -> decoders.createDecoder(ours).decode(Issuer.token("https://another.test")))
                .isInstanceOf(JwtValidationException.class);
    }

    @Test
    void theApplicationsOwnCallersNeedAllClients() {
        TlsTerminator front = front(Issuer.WIRE, SERVER);
        String issuer = at(front.port()).toString();
        Consumer<App> decoder = own -> own.registerBean(
                "mine",
                JwtDecoder.class,
                () -> NimbusJwtDecoder.withJwkSetUri(issuer + "/keys").build());
        Consumer<App> resolver = own -> own.registerBean(
                "tenants",
                JwtIssuerAuthenticationManagerResolver.class,
                () -> JwtIssuerAuthenticationManagerResolver.fromTrustedIssuers(issuer));
        assertStops(() -> start("oauth2", App.NO_PARTS, decoder), "oauth2", "'mine'");
        assertStops(() -> start("oauth2", App.NO_PARTS, resolver), "oauth2", "all-clients");

        turnOn("all-clients");
        App app = start("oauth2", App.NO_PARTS, decoder.andThen(resolver));
        assertThat(app.getBean(JwtDecoder.class).decode(Issuer.token(issuer)).getSubject())
                .isEqualTo("carol");
        assertThat(front.last().client()).isEqualTo("alice");
    }

    static Stream<Named<Object>> partsThatCallWithTheJvmsTrust() {
        String keys = "https://localhost:1/keys";
        OidcUserService delegate = new OidcUserService();
        ClientRegistration registration = HttpContractTest.registration(URI.create("https://localhost:1"));
        ClientRegistrationRepository none = id -> null;
        var manager = new AuthorizedClientServiceOAuth2AuthorizedClientManager(
                none, new InMemoryOAuth2AuthorizedClientService(none));
        return Stream.of(
                        Named.of(
                                "a reactive decoder",
                                NimbusReactiveJwtDecoder.withJwkSetUri(keys).build()),
                        Named.<JwtDecoder>of(
                                "a decoder made for each token",
                                token -> JwtDecoders.fromIssuerLocation(keys).decode(token)),
                        Named.<OAuth2UserService<OidcUserRequest, OidcUser>>of(
                                "a user service around Spring's", delegate::loadUser),
                        Named.of("a decoder factory", new OidcIdTokenDecoderFactory()),
                        Named.of("a manager with its default provider", manager),
                        Named.of(
                                "a repository filled by discovery",
                                new InMemoryClientRegistrationRepository(
                                        ClientRegistration.withClientRegistration(registration)
                                                .providerConfigurationMetadata(Map.of("issuer", keys))
                                                .build())))
                .map(part -> Named.of(part.getName(), (Object) part.getPayload()));
    }

    @ParameterizedTest
    @MethodSource("partsThatCallWithTheJvmsTrust")
    void aPartThatShowsNoContextStopsStartUpUnlessItIsExcepted(Object part) {
        Consumer<App> own = app -> app.registerBean("mine", Object.class, () -> part);
        assertStops(() -> start("oauth2", App.NO_PARTS, own), "oauth2", "'mine'");

        properties.put("ssl.component.oauth2.except", "mine");
        assertThat(start("oauth2", App.NO_PARTS, own).getBean("mine")).isSameAs(part);
    }

    /** The manual's two recipes, and a decoder that calls nobody. */
    @SuppressWarnings("removal")
    static class Innocent {

        @Bean
        JwtDecoder local() {
            return NimbusJwtDecoder.withSecretKey(new SecretKeySpec(new byte[32], "HmacSHA256"))
                    .build();
        }

        @Bean
        ReactiveJwtDecoder reactiveLocal() {
            return NimbusReactiveJwtDecoder.withSecretKey(new SecretKeySpec(new byte[32], "HmacSHA256"))
                    .build();
        }

        @Bean
        ClientRegistrationRepository registrations() {
            return new InMemoryClientRegistrationRepository(
                    HttpContractTest.registration(URI.create("https://localhost:1")));
        }

        @Bean
        JwtDecoder around(@Qualifier("second") JwtDecoder delegate) {
            return token -> delegate.decode(token.strip());
        }

        @Bean
        JwtDecoder second(TlsContexts contexts, Environment environment) {
            HttpClient client = HttpClient.newBuilder()
                    .sslContext(contexts.global().orElseThrow().client().sslContext())
                    .build();
            return NimbusJwtDecoder.withJwkSetUri(environment.getProperty("issuer") + "/keys")
                    .restOperations(new RestTemplate(new JdkClientHttpRequestFactory(client)))
                    .build();
        }

        @Bean
        OAuth2AuthorizedClientManager manager(
                OAuth2AccessTokenResponseClient<OAuth2ClientCredentialsGrantRequest> tokens) {
            ClientRegistrationRepository none = id -> null;
            var manager = new AuthorizedClientServiceOAuth2AuthorizedClientManager(
                    none, new InMemoryOAuth2AuthorizedClientService(none));
            manager.setAuthorizedClientProvider(OAuth2AuthorizedClientProviderBuilder.builder()
                    .clientCredentials(grant -> grant.accessTokenResponseClient(tokens))
                    .build());
            return manager;
        }
    }

    @Test
    void partsThatWereGivenAContextOrCallNobodyStart() {
        TlsTerminator front = front(Issuer.WIRE, SERVER);
        String issuer = at(front.port()).toString();
        properties.put("issuer", issuer);
        App app = start("oauth2", App.NO_PARTS, own -> own.register(Innocent.class));
        app.getBean("around", JwtDecoder.class).decode(Issuer.token(issuer));
        assertThat(front.last().client()).isEqualTo("alice");
    }

    @Test
    @SuppressWarnings({"unchecked", "removal"})
    void aCustomizersOwnHttpClientStopsStartUp() {
        Class<Object> type = (Class<Object>) Stream.of(
                        "org.springframework.boot.security.oauth2.server.resource.autoconfigure",
                        "org.springframework.boot.autoconfigure.security.oauth2.resource.servlet")
                .map(where -> where + ".JwkSetUriJwtDecoderBuilderCustomizer")
                .filter(name -> ClassUtils.isPresent(name, null))
                .map(name -> ClassUtils.resolveClassName(name, null))
                .findFirst()
                .orElseThrow();
        Object customizer = java.lang.reflect.Proxy.newProxyInstance(
                type.getClassLoader(),
                new Class<?>[] {type},
                (proxy, method, arguments) -> method.getName().equals("customize")
                        ? ((NimbusJwtDecoder.JwkSetUriJwtDecoderBuilder) arguments[0])
                                .restOperations(new RestTemplate())
                        : method.invoke(type, arguments));
        assertStops(
                () -> start("oauth2", App.NO_PARTS, own -> own.registerBean("mine", type, () -> customizer)),
                "oauth2",
                "'mine'");
    }
}
