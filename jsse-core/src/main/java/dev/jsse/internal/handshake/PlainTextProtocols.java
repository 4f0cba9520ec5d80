package dev.jsse.internal.handshake;

import dev.jsse.HandshakeFailure.Reason;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Pattern;

/** Names what a peer spoke in place of TLS. Plain text may hold a password, so no more than four bytes are shown. */
final class PlainTextProtocols {

    private record Known(Pattern start, String name, String fix) {

        Known(String start, String name, String fix) {
            this(Pattern.compile(start), name, fix);
        }
    }

    private static final int BYTES_READ = 16;
    private static final int BYTES_SHOWN = 4;
    private static final String USE_HTTPS = "Have the client, or the proxy or probe before us, use https://.";
    private static final String CHECK_PORT = "Check the port, and that the other end has TLS turned on.";
    private static final List<Known> KNOWN = List.of(
            new Known("(GET|HEAD|POST|PUT|DELETE|CONNECT|OPTIONS|TRACE|PATCH) ", "plain HTTP", USE_HTTPS),
            new Known("PRI \\* HTTP/2", "plain HTTP/2", USE_HTTPS),
            new Known("HTTP/", "plain HTTP", CHECK_PORT),
            new Known("SSH-", "SSH", "Check the port."),
            new Known(
                    "PROXY |\r\n\r\n\0\r\nQUIT",
                    "the PROXY protocol",
                    "Turn that off in the load balancer, or have the server read it before TLS."),
            new Known(
                    "220[ -]|\\* OK|\\+OK|EHLO ",
                    "a mail or FTP protocol in plain text",
                    "One end expects STARTTLS, and the other TLS from the first byte. Use the same mode at both."));

    private PlainTextProtocols() {}

    /** The bytes are none where only the provider saw them. */
    static FailureExplanation explain(String peer, ReceivedBytes received) {
        String start = new String(received.first(BYTES_READ), StandardCharsets.ISO_8859_1);
        for (Known known : KNOWN) {
            if (known.start().matcher(start).lookingAt()) {
                return new FailureExplanation(
                        Reason.NOT_TLS, "The " + peer + " spoke " + known.name() + ".", known.fix());
            }
        }
        String shown = start.isEmpty()
                ? ""
                : ": it began with the bytes " + HexFormat.ofDelimiter(" ").formatHex(received.first(BYTES_SHOWN));
        return new FailureExplanation(Reason.NOT_TLS, "The " + peer + " did not speak TLS" + shown + ".", CHECK_PORT);
    }
}
