package dev.jsse.internal.acme;

import dev.jsse.AcmeChallenge;
import dev.jsse.internal.PlainHttpServer;
import dev.jsse.internal.settings.AcmeSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The pending challenges of a CA, kept in the storage so that any replica can answer. Each has a key: the domain for
 * {@code tls-alpn-01} and the token for {@code http-01}.
 */
final class PendingChallenges {

    /** A key comes from the network and becomes a file's name. */
    private static final Pattern KEY = Pattern.compile("[\\w-][\\w.-]{0,252}");

    private static final Pattern HTTP_01_REQUEST =
            Pattern.compile("GET /\\.well-known/acme-challenge/([\\w-]+) HTTP/1\\.[01]\r\n");
    private static final Duration LIFETIME = Duration.ofMinutes(30);

    private final Path folder;

    PendingChallenges(AcmeSettings settings) {
        this.folder = settings.caFolder().resolve("challenges");
    }

    Path folder() {
        return folder;
    }

    void open(AcmeChallenge type, String key, String authorization) throws IOException, OrderException {
        if (!KEY.matcher(key).matches()) {
            throw new OrderException(
                    OrderFailureReason.OTHER, "The CA sent a malformed challenge.", "Tell the CA's operator.");
        }
        AcmeStorage.write(file(type, key), authorization + "\n" + Instant.now().plus(LIFETIME) + "\n");
    }

    /** The key authorization, if such a challenge is open. */
    Optional<String> find(AcmeChallenge type, String key) {
        if (!KEY.matcher(key).matches()) {
            return Optional.empty();
        }
        try {
            String[] lines = Files.readString(file(type, key)).split("\n", -1);
            return lines.length > 1 && Instant.parse(lines[1]).isAfter(Instant.now())
                    ? Optional.of(lines[0])
                    : Optional.empty();
        } catch (IOException | DateTimeParseException e) {
            return Optional.empty();
        }
    }

    /** The HTTP response to a request for an open {@code http-01} challenge. */
    Optional<String> answerHttp01(String head) {
        Matcher request = HTTP_01_REQUEST.matcher(head);
        return request.lookingAt()
                ? find(AcmeChallenge.HTTP_01, request.group(1))
                        .map(body -> PlainHttpServer.response("200 OK", "", body))
                : Optional.empty();
    }

    private Path file(AcmeChallenge type, String key) {
        return folder.resolve(type.toString()).resolve(key);
    }
}
