package dev.jsse.spring.boot.internal.components.oauth2;

import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Lazy;
import org.springframework.http.converter.FormHttpMessageConverter;
import org.springframework.security.oauth2.client.endpoint.AbstractRestClientOAuth2AccessTokenResponseClient;
import org.springframework.security.oauth2.client.endpoint.JwtBearerGrantRequest;
import org.springframework.security.oauth2.client.endpoint.OAuth2AccessTokenResponseClient;
import org.springframework.security.oauth2.client.endpoint.OAuth2AuthorizationCodeGrantRequest;
import org.springframework.security.oauth2.client.endpoint.OAuth2ClientCredentialsGrantRequest;
import org.springframework.security.oauth2.client.endpoint.OAuth2RefreshTokenGrantRequest;
import org.springframework.security.oauth2.client.endpoint.RestClientAuthorizationCodeTokenResponseClient;
import org.springframework.security.oauth2.client.endpoint.RestClientClientCredentialsTokenResponseClient;
import org.springframework.security.oauth2.client.endpoint.RestClientJwtBearerTokenResponseClient;
import org.springframework.security.oauth2.client.endpoint.RestClientRefreshTokenTokenResponseClient;
import org.springframework.security.oauth2.client.endpoint.RestClientTokenExchangeTokenResponseClient;
import org.springframework.security.oauth2.client.endpoint.TokenExchangeGrantRequest;
import org.springframework.security.oauth2.client.http.OAuth2ErrorResponseErrorHandler;
import org.springframework.security.oauth2.client.oidc.userinfo.OidcUserRequest;
import org.springframework.security.oauth2.client.oidc.userinfo.OidcUserService;
import org.springframework.security.oauth2.client.registration.ClientRegistration;
import org.springframework.security.oauth2.client.userinfo.DefaultOAuth2UserService;
import org.springframework.security.oauth2.client.userinfo.OAuth2UserRequest;
import org.springframework.security.oauth2.client.userinfo.OAuth2UserService;
import org.springframework.security.oauth2.core.http.converter.OAuth2AccessTokenResponseHttpMessageConverter;
import org.springframework.security.oauth2.core.oidc.user.OidcUser;
import org.springframework.security.oauth2.core.user.OAuth2User;
import org.springframework.security.oauth2.jwt.JwtDecoderFactory;
import org.springframework.security.oauth2.jwt.NimbusJwtDecoder;
import org.springframework.web.client.RestClient;
import org.springframework.web.client.RestTemplate;

/** The beans that Spring Security's servlet OAuth2 client looks for, each as its default but for TLS. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(ClientRegistration.class)
@Lazy
final class BlockingClientConfiguration {

    @Bean
    static Discovery jsseOAuth2Discovery(ConfigurableListableBeanFactory beans) {
        return new Discovery(beans);
    }

    @Bean
    @ConditionalOnMissingBean
    OAuth2AccessTokenResponseClient<OAuth2AuthorizationCodeGrantRequest> jsseAuthorizationCodeClient(
            Transports transports) {
        return secured(new RestClientAuthorizationCodeTokenResponseClient(), transports);
    }

    @Bean
    @ConditionalOnMissingBean
    OAuth2AccessTokenResponseClient<OAuth2RefreshTokenGrantRequest> jsseRefreshTokenClient(Transports transports) {
        return secured(new RestClientRefreshTokenTokenResponseClient(), transports);
    }

    @Bean
    @ConditionalOnMissingBean
    OAuth2AccessTokenResponseClient<OAuth2ClientCredentialsGrantRequest> jsseClientCredentialsClient(
            Transports transports) {
        return secured(new RestClientClientCredentialsTokenResponseClient(), transports);
    }

    @Bean
    @ConditionalOnMissingBean
    OAuth2AccessTokenResponseClient<JwtBearerGrantRequest> jsseJwtBearerClient(Transports transports) {
        return secured(new RestClientJwtBearerTokenResponseClient(), transports);
    }

    @Bean
    @ConditionalOnMissingBean
    OAuth2AccessTokenResponseClient<TokenExchangeGrantRequest> jsseTokenExchangeClient(Transports transports) {
        return secured(new RestClientTokenExchangeTokenResponseClient(), transports);
    }

    @Bean
    @ConditionalOnMissingBean
    OAuth2UserService<OAuth2UserRequest, OAuth2User> jsseOAuth2UserService(Transports transports) {
        return userService(transports);
    }

    @Bean
    @ConditionalOnMissingBean
    OAuth2UserService<OidcUserRequest, OidcUser> jsseOidcUserService(Transports transports) {
        OidcUserService users = new OidcUserService();
        users.setOauth2UserService(userService(transports));
        return users;
    }

    @SuppressWarnings("removal") // Spring 6 has no other way to set converters.
    private static <T extends AbstractRestClientOAuth2AccessTokenResponseClient<?>> T secured(
            T caller, Transports transports) {
        caller.setRestClient(RestClient.builder()
                .requestFactory(transports.requests())
                .messageConverters(converters -> {
                    converters.clear();
                    converters.add(new FormHttpMessageConverter());
                    converters.add(new OAuth2AccessTokenResponseHttpMessageConverter());
                })
                .defaultStatusHandler(new OAuth2ErrorResponseErrorHandler())
                .build());
        return caller;
    }

    @SuppressWarnings("removal") // Spring Security still calls through RestTemplate.
    private static DefaultOAuth2UserService userService(Transports transports) {
        RestTemplate rest = new RestTemplate(transports.requests());
        rest.setErrorHandler(new OAuth2ErrorResponseErrorHandler());
        DefaultOAuth2UserService users = new DefaultOAuth2UserService();
        users.setRestOperations(rest);
        return users;
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(NimbusJwtDecoder.class)
    static final class IdTokenConfiguration {

        @Bean
        @ConditionalOnMissingBean
        JwtDecoderFactory<ClientRegistration> jsseIdTokenDecoders(Transports transports) {
            return registration -> {
                NimbusJwtDecoder decoder = transports
                        .secure(NimbusJwtDecoder.withJwkSetUri(IdTokens.keysOf(registration)), "restOperations")
                        .build();
                decoder.setJwtValidator(IdTokens.validator(registration));
                decoder.setClaimSetConverter(IdTokens.claims());
                return decoder;
            };
        }
    }
}
