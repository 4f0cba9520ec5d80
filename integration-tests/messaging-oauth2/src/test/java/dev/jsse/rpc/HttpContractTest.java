package dev.jsse.rpc;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.kit.ClientContract;
import dev.jsse.kit.Row;
import dev.jsse.kit.WireProtocol;
import java.net.URI;
import java.util.Optional;
import java.util.stream.Stream;
import okhttp3.OkHttpClient;
import org.junit.jupiter.api.Tag;
import org.springframework.security.oauth2.client.endpoint.OAuth2AccessTokenResponseClient;
import org.springframework.security.oauth2.client.endpoint.OAuth2ClientCredentialsGrantRequest;
import org.springframework.security.oauth2.client.endpoint.RestClientClientCredentialsTokenResponseClient;
import org.springframework.security.oauth2.client.oidc.authentication.ReactiveOidcIdTokenDecoderFactory;
import org.springframework.security.oauth2.client.registration.ClientRegistration;
import org.springframework.security.oauth2.core.AuthorizationGrantType;
import org.springframework.security.oauth2.jwt.ReactiveJwtDecoderFactory;

/** OkHttp, and each of the two transports under {@code oauth2}. */
@Tag("slow")
class HttpContractTest extends ClientContract {

    private static final WireProtocol ALSO_PLAIN = new WireProtocol() {
        @Override
        public int backendPort() {
            return Issuer.WIRE.backendPort();
        }

        @Override
        public Optional<URI> plainAddress() {
            return Optional.of(URI.create("http://localhost:" + backendPort()));
        }
    };

    @SuppressWarnings("unchecked")
    static Stream<Row> rows() {
        return Stream.of(
                new Row(
                        "okhttp",
                        "client",
                        ALSO_PLAIN,
                        app -> OkHttpTest.caller(app.bean(OkHttpClient.class, OkHttpClient::new))),
                new Row("oauth2", "token request", Issuer.WIRE, app -> {
                    OAuth2AccessTokenResponseClient<OAuth2ClientCredentialsGrantRequest> client = app.bean(
                            "jsseClientCredentialsClient",
                            OAuth2AccessTokenResponseClient.class,
                            RestClientClientCredentialsTokenResponseClient::new);
                    return at -> assertThat(
                                    client.getTokenResponse(new OAuth2ClientCredentialsGrantRequest(registration(at)))
                                            .getAccessToken()
                                            .getTokenValue())
                            .isEqualTo("granted");
                }),
                new Row("oauth2", "reactive JWK set", Issuer.WIRE, app -> {
                    ReactiveJwtDecoderFactory<ClientRegistration> decoders =
                            app.bean(ReactiveJwtDecoderFactory.class, ReactiveOidcIdTokenDecoderFactory::new);
                    return at -> assertThat(decoders.createDecoder(registration(at))
                                    .decode(Issuer.token(at.toString()))
                                    .block(Row.PATIENCE)
                                    .getSubject())
                            .isEqualTo("carol");
                }));
    }

    static ClientRegistration registration(URI at) {
        return ClientRegistration.withRegistrationId(at.toString())
                .clientId("shop")
                .clientSecret("secret")
                .authorizationGrantType(AuthorizationGrantType.CLIENT_CREDENTIALS)
                .issuerUri(at.toString())
                .tokenUri(at + "/token")
                .jwkSetUri(at + "/keys")
                .build();
    }
}
