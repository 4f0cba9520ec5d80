package dev.jsse.libraries;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.jsse.testing.Unchecked;
import java.security.MessageDigest;
import java.util.Base64;

/** The least that each library accepts as an answer. Every answer ends its connection, so the next call makes one. */
final class Answers {

    private Answers() {}

    static String to(String request, String url) {
        String path = request.split("[ ?]")[1];
        if (path.equals("/socket")) {
            return upgrade(request);
        }
        String body = request.startsWith("HEAD ") ? "" : body(path, url);
        return "HTTP/1.1 " + (body == null ? "404 Not Found" : "200 OK")
                + "\r\nConnection: close\r\nX-Elastic-Product: Elasticsearch\r\nContent-Type: application/json"
                + "\r\nContent-Length: " + (body == null ? "0\r\n\r\n" : body.length() + "\r\n\r\n" + body);
    }

    private static String body(String path, String url) {
        return switch (path) {
            case "/v1/traces", "/logout" -> "";
            case "/hello" -> "hello";
            case "/" ->
                "<GetCallerIdentityResponse><GetCallerIdentityResult><Account>hello</Account>"
                        + "</GetCallerIdentityResult></GetCallerIdentityResponse>";
            case "/shop/default" -> """
                    {"name": "shop", "propertySources": [{"name": "shop", "source": {"greeting": "hello"}}]}""";
            case "/v1/secret/shop" -> """
                    {"data": {"greeting": "hello"}}""";
            case "/eureka/apps/" -> """
                    {"applications": {"versions__delta": "1", "apps__hashcode": "hello", "application": []}}""";
            case "/.well-known/openid-configuration" -> """
                    {"issuer": "%s", "jwks_uri": "%<s/keys"}""".formatted(url);
            case "/keys" -> Tokens.keySet();
            // A token that is about to expire is not used again.
            case "/token" -> """
                    {"access_token": "hello", "token_type": "Bearer", "expires_in": 1}""";
            case "/introspect" -> """
                    {"active": true, "sub": "hello"}""";
            default -> null;
        };
    }

    private static String upgrade(String request) {
        String key = request.replaceFirst("(?si).*Sec-WebSocket-Key: (\\S+).*", "$1");
        byte[] hash = Unchecked.get(() -> MessageDigest.getInstance("SHA-1"))
                .digest((key + "258EAFA5-E914-47DA-95CA-C5AB0DC85B11").getBytes(US_ASCII));
        return "HTTP/1.1 101 Switching Protocols\r\nUpgrade: websocket\r\nConnection: Upgrade\r\n"
                + "Sec-WebSocket-Accept: " + Base64.getEncoder().encodeToString(hash) + "\r\n\r\n";
    }
}
