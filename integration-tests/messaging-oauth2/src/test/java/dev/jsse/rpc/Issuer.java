package dev.jsse.rpc;

import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.jsse.kit.Loopback;
import dev.jsse.kit.WireProtocol;
import dev.jsse.testing.Unchecked;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.Date;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import org.springframework.util.function.SingletonSupplier;

/** An authorization server in plain HTTP, to stand behind a front. It closes each connection after one answer. */
final class Issuer {

    private static final Supplier<RSAKey> KEY = SingletonSupplier.of(
            () -> Unchecked.get(() -> new RSAKeyGenerator(2048).keyID("one").generate()));
    private static final HttpServer SERVER = Unchecked.get(Issuer::start);

    static final WireProtocol WIRE = () -> SERVER.getAddress().getPort();

    /** The paths that were called. */
    static final List<String> CALLS = new CopyOnWriteArrayList<>();

    /** What the next ID token repeats. */
    static volatile String nonce;

    private Issuer() {}

    static String token(String issuer) {
        JWTClaimsSet claims = new JWTClaimsSet.Builder()
                .issuer(issuer)
                .subject("carol")
                .audience("shop")
                .claim("nonce", nonce)
                .issueTime(Date.from(Instant.now().plusSeconds(CALLS.contains("refresh") ? 2 : 0)))
                .expirationTime(Date.from(Instant.now().plusSeconds(600)))
                .build();
        return Unchecked.get(() -> {
            SignedJWT token = new SignedJWT(
                    new JWSHeader.Builder(JWSAlgorithm.RS256).keyID("one").build(), claims);
            token.sign(new RSASSASigner(KEY.get()));
            return token.serialize();
        });
    }

    private static HttpServer start() throws IOException {
        HttpServer server = HttpServer.create(new InetSocketAddress(Loopback.ADDRESS, 0), 0);
        server.createContext("/", Issuer::answer);
        server.start();
        return server;
    }

    private static void answer(HttpExchange exchange) throws IOException {
        String path = exchange.getRequestURI().getPath();
        String self = "https://" + exchange.getRequestHeaders().getFirst("Host");
        String form = new String(exchange.getRequestBody().readAllBytes(), StandardCharsets.UTF_8);
        boolean known = exchange.getRequestHeaders().containsKey("Authorization");
        CALLS.add(form.contains("grant_type=refresh_token") ? "refresh" : path);
        String body = switch (path) {
            case "/.well-known/openid-configuration" -> metadata(self, self);
            case "/careless/.well-known/openid-configuration" ->
                metadata(self + "/careless", "http://localhost:" + WIRE.backendPort());
            case "/keys" -> new JWKSet(KEY.get()).toString();
            case "/token" -> form.contains("client_credentials") ? """
                    {"access_token":"granted","token_type":"Bearer","expires_in":600}
                    """ : """
                    {"access_token":"brief","token_type":"Bearer","expires_in":1,"scope":"openid profile",
                     "refresh_token":"again","id_token":"%s"}
                    """.formatted(token(self));
            default -> "{\"active\":" + known + ",\"sub\":\"carol\"}";
        };
        byte[] bytes = body.getBytes(StandardCharsets.UTF_8);
        exchange.getResponseHeaders().add("Content-Type", "application/json");
        exchange.getResponseHeaders().add("Connection", "close");
        exchange.sendResponseHeaders(200, bytes.length);
        try (exchange) {
            exchange.getResponseBody().write(bytes);
        }
    }

    private static String metadata(String issuer, String base) {
        return """
                {"issuer":"%1$s","authorization_endpoint":"%2$s/authorize","token_endpoint":"%2$s/token",
                 "jwks_uri":"%2$s/keys","userinfo_endpoint":"%2$s/user","subject_types_supported":["public"],
                 "response_types_supported":["code"],"id_token_signing_alg_values_supported":["RS256"]}
                """.formatted(issuer, base);
    }
}
