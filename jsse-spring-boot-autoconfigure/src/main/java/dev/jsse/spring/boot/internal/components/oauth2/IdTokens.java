package dev.jsse.spring.boot.internal.components.oauth2;

import java.util.List;
import java.util.Map;
import org.springframework.core.convert.converter.Converter;
import org.springframework.security.oauth2.client.oidc.authentication.OidcIdTokenDecoderFactory;
import org.springframework.security.oauth2.client.oidc.authentication.OidcIdTokenValidator;
import org.springframework.security.oauth2.client.registration.ClientRegistration;
import org.springframework.security.oauth2.core.OAuth2AuthenticationException;
import org.springframework.security.oauth2.core.OAuth2Error;
import org.springframework.security.oauth2.core.OAuth2TokenValidator;
import org.springframework.security.oauth2.core.converter.ClaimTypeConverter;
import org.springframework.security.oauth2.jwt.Jwt;
import org.springframework.security.oauth2.jwt.JwtValidators;

/** Spring Security's rules for an ID token. Its own decoder factories have them, but take no HTTP client. */
final class IdTokens {

    private IdTokens() {}

    static String keysOf(ClientRegistration registration) {
        String uri = registration.getProviderDetails().getJwkSetUri();
        if (uri == null || uri.isBlank()) {
            String problem = "The registration '" + registration.getRegistrationId()
                    + "' has no jwk-set-uri to verify ID tokens with.";
            throw new OAuth2AuthenticationException(
                    new OAuth2Error("missing_signature_verifier", problem, null), problem);
        }
        return uri;
    }

    static OAuth2TokenValidator<Jwt> validator(ClientRegistration registration) {
        return JwtValidators.createDefaultWithValidators(List.of(new OidcIdTokenValidator(registration)));
    }

    static Converter<Map<String, Object>, Map<String, Object>> claims() {
        return new ClaimTypeConverter(OidcIdTokenDecoderFactory.createDefaultClaimTypeConverters());
    }
}
