package dev.jsse.spring.boot.internal.components.oauth2;

import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Fallback;
import org.springframework.context.annotation.Lazy;
import org.springframework.security.oauth2.client.RefreshOidcUserReactiveOAuth2AuthorizationSuccessHandler;
import org.springframework.security.oauth2.client.RefreshTokenReactiveOAuth2AuthorizedClientProvider;
import org.springframework.security.oauth2.client.endpoint.AbstractWebClientReactiveOAuth2AccessTokenResponseClient;
import org.springframework.security.oauth2.client.endpoint.JwtBearerGrantRequest;
import org.springframework.security.oauth2.client.endpoint.OAuth2AuthorizationCodeGrantRequest;
import org.springframework.security.oauth2.client.endpoint.OAuth2ClientCredentialsGrantRequest;
import org.springframework.security.oauth2.client.endpoint.OAuth2RefreshTokenGrantRequest;
import org.springframework.security.oauth2.client.endpoint.ReactiveOAuth2AccessTokenResponseClient;
import org.springframework.security.oauth2.client.endpoint.TokenExchangeGrantRequest;
import org.springframework.security.oauth2.client.endpoint.WebClientReactiveAuthorizationCodeTokenResponseClient;
import org.springframework.security.oauth2.client.endpoint.WebClientReactiveClientCredentialsTokenResponseClient;
import org.springframework.security.oauth2.client.endpoint.WebClientReactiveJwtBearerTokenResponseClient;
import org.springframework.security.oauth2.client.endpoint.WebClientReactiveRefreshTokenTokenResponseClient;
import org.springframework.security.oauth2.client.endpoint.WebClientReactiveTokenExchangeTokenResponseClient;
import org.springframework.security.oauth2.client.oidc.userinfo.OidcReactiveOAuth2UserService;
import org.springframework.security.oauth2.client.oidc.userinfo.OidcUserRequest;
import org.springframework.security.oauth2.client.registration.ClientRegistration;
import org.springframework.security.oauth2.client.userinfo.DefaultReactiveOAuth2UserService;
import org.springframework.security.oauth2.client.userinfo.OAuth2UserRequest;
import org.springframework.security.oauth2.client.userinfo.ReactiveOAuth2UserService;
import org.springframework.security.oauth2.core.oidc.user.OidcUser;
import org.springframework.security.oauth2.core.user.OAuth2User;
import org.springframework.security.oauth2.jwt.NimbusReactiveJwtDecoder;
import org.springframework.security.oauth2.jwt.ReactiveJwtDecoderFactory;
import org.springframework.web.reactive.function.client.WebClient;

/** The beans that Spring Security's reactive OAuth2 client looks for, each as its default but for TLS. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass({ClientRegistration.class, WebClient.class})
@Lazy
final class ReactiveClientConfiguration {

    @Bean
    @ConditionalOnMissingBean
    ReactiveOAuth2AccessTokenResponseClient<OAuth2AuthorizationCodeGrantRequest> jsseReactiveAuthorizationCodeClient(
            Transports transports) {
        return secured(new WebClientReactiveAuthorizationCodeTokenResponseClient(), transports);
    }

    @Bean
    @ConditionalOnMissingBean
    ReactiveOAuth2AccessTokenResponseClient<OAuth2RefreshTokenGrantRequest> jsseReactiveRefreshTokenClient(
            Transports transports) {
        return secured(new WebClientReactiveRefreshTokenTokenResponseClient(), transports);
    }

    @Bean
    @ConditionalOnMissingBean
    ReactiveOAuth2AccessTokenResponseClient<OAuth2ClientCredentialsGrantRequest> jsseReactiveClientCredentialsClient(
            Transports transports) {
        return secured(new WebClientReactiveClientCredentialsTokenResponseClient(), transports);
    }

    @Bean
    @ConditionalOnMissingBean
    ReactiveOAuth2AccessTokenResponseClient<JwtBearerGrantRequest> jsseReactiveJwtBearerClient(Transports transports) {
        return secured(new WebClientReactiveJwtBearerTokenResponseClient(), transports);
    }

    @Bean
    @ConditionalOnMissingBean
    ReactiveOAuth2AccessTokenResponseClient<TokenExchangeGrantRequest> jsseReactiveTokenExchangeClient(
            Transports transports) {
        return secured(new WebClientReactiveTokenExchangeTokenResponseClient(), transports);
    }

    @Bean
    @ConditionalOnMissingBean
    ReactiveOAuth2UserService<OAuth2UserRequest, OAuth2User> jsseReactiveOAuth2UserService(Transports transports) {
        DefaultReactiveOAuth2UserService users = new DefaultReactiveOAuth2UserService();
        users.setWebClient(Transports.Reactive.secure(transports, WebClient.create()));
        return users;
    }

    @Bean
    @ConditionalOnMissingBean
    ReactiveOAuth2UserService<OidcUserRequest, OidcUser> jsseReactiveOidcUserService(
            ReactiveOAuth2UserService<OAuth2UserRequest, OAuth2User> userInfo) {
        OidcReactiveOAuth2UserService users = new OidcReactiveOAuth2UserService();
        users.setOauth2UserService(userInfo);
        return users;
    }

    private static <T extends AbstractWebClientReactiveOAuth2AccessTokenResponseClient<?>> T secured(
            T caller, Transports transports) {
        caller.setWebClient(Transports.Reactive.secure(transports, WebClient.create()));
        return caller;
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(NimbusReactiveJwtDecoder.class)
    static final class IdTokenConfiguration {

        private static final String CLIENT = "org.springframework.security.oauth2.client.";

        @Bean
        @ConditionalOnMissingBean
        ReactiveJwtDecoderFactory<ClientRegistration> jsseReactiveIdTokenDecoders(Transports transports) {
            return registration -> {
                NimbusReactiveJwtDecoder decoder = transports
                        .secure(NimbusReactiveJwtDecoder.withJwkSetUri(IdTokens.keysOf(registration)), "webClient")
                        .build();
                decoder.setJwtValidator(IdTokens.validator(registration));
                decoder.setClaimSetConverter(IdTokens.claims());
                return decoder;
            };
        }

        /** From Spring Security 7, a refresh fetches the keys and the user again, and looks for no bean to do it. */
        @Bean
        @Fallback
        @ConditionalOnMissingBean
        @ConditionalOnClass(name = CLIENT + "RefreshOidcUserReactiveOAuth2AuthorizationSuccessHandler")
        RefreshTokenReactiveOAuth2AuthorizedClientProvider jsseReactiveRefreshProvider(
                ReactiveJwtDecoderFactory<ClientRegistration> decoders,
                ReactiveOAuth2UserService<OidcUserRequest, OidcUser> users) {
            return Refresh.provider(decoders, users);
        }
    }

    /** Apart, because Spring Security 6 lacks these types. */
    private static final class Refresh {

        static RefreshTokenReactiveOAuth2AuthorizedClientProvider provider(
                ReactiveJwtDecoderFactory<ClientRegistration> decoders,
                ReactiveOAuth2UserService<OidcUserRequest, OidcUser> users) {
            var handler = new RefreshOidcUserReactiveOAuth2AuthorizationSuccessHandler();
            handler.setJwtDecoderFactory(decoders);
            handler.setUserService(users);
            var provider = new RefreshTokenReactiveOAuth2AuthorizedClientProvider();
            provider.setAuthorizationSuccessHandler(handler);
            return provider;
        }
    }
}
