package dev.jsse.internal.handshake;

import dev.jsse.internal.Causes;
import dev.jsse.internal.Text;
import java.io.EOFException;
import java.io.InterruptedIOException;
import java.net.SocketException;
import java.nio.channels.ClosedChannelException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What only a provider's exception can tell: what TLS 1.3 encrypts, and what came to a socket that the provider
 * connected itself. The patterns are the JDK's, BoringSSL's (tcnative and Conscrypt) and Bouncy Castle's. A miss makes
 * the reason {@code other}.
 */
final class ProviderMessages {

    private static final Pattern ALERT = Pattern.compile("^\\w+: (?:\\(\\w+\\) )?Received fatal alert: (\\w+)"
            + "|:(?:SSLV3|TLSV13?)_(?:ALERT_)?([A-Z_]+)"
            + "|^TlsFatalAlertReceived: (\\w+)");
    private static final Pattern EMPTY_CHAIN = Pattern.compile("Empty (client |server )?cert(ificate)? chain"
            + "|PEER_DID_NOT_RETURN_A_CERTIFICATE|^TlsFatalAlert: certificate_required");
    private static final Pattern OTHER_PROTOCOL = Pattern.compile("[Uu]nrecognized SSL message|WRONG_VERSION_NUMBER"
            + "|Unable to parse TLS packet header|^NotSslRecordException|Unsupported UNKNOWN\\(");
    private static final Pattern OTHER_VERSION =
            Pattern.compile("server selected protocol version|UNSUPPORTED_PROTOCOL|^TlsFatalAlert: protocol_version");

    private static final Pattern ENDED = Pattern.compile("Remote host terminated|closing inbound before"
            + "|[Cc]onnection (closed|reset)|Broken pipe|timed out|^TlsNoCloseNotifyException"
            + "|^TlsFatalAlert: handshake_failure\\(40\\)$");

    private final List<Throwable> causes;

    /** The failure is null for a connection that was just closed. */
    ProviderMessages(@Nullable Throwable failure) {
        this.causes = Causes.of(failure).toList();
    }

    boolean isEmpty() {
        return causes.isEmpty();
    }

    <T> Optional<T> cause(Class<T> type) {
        return causes.stream().filter(type::isInstance).map(type::cast).findFirst();
    }

    /** The alert that the peer sent. */
    Optional<Alert> alert() {
        return lines().map(ALERT::matcher)
                .filter(Matcher::find)
                .flatMap(found -> Stream.of(found.group(1), found.group(2), found.group(3)))
                .filter(Objects::nonNull)
                .flatMap(name -> Alert.named(name).stream())
                .findFirst();
    }

    boolean indicateEmptyChain() {
        return match(EMPTY_CHAIN);
    }

    boolean indicateOtherProtocol() {
        return match(OTHER_PROTOCOL);
    }

    boolean indicateOtherVersion() {
        return match(OTHER_VERSION);
    }

    /** Whether the connection ended or timed out, as opposed to the provider ending the handshake itself. */
    boolean indicateEndedConnection() {
        return isEmpty()
                || match(ENDED)
                || Stream.of(
                                EOFException.class,
                                SocketException.class,
                                InterruptedIOException.class,
                                ClosedChannelException.class)
                        .anyMatch(type -> cause(type).isPresent());
    }

    /** Safe to log, though a provider may quote the peer. */
    String quoted() {
        return quote(lines().findFirst().orElse(""));
    }

    /** As {@link #quoted()}, for the first cause that matches. */
    Optional<String> quoted(Pattern pattern) {
        return lines().filter(pattern.asPredicate()).findFirst().map(ProviderMessages::quote);
    }

    private static String quote(String line) {
        return "'" + Text.printable(line) + "'";
    }

    private boolean match(Pattern pattern) {
        return lines().anyMatch(pattern.asPredicate());
    }

    private Stream<String> lines() {
        return causes.stream()
                .map(cause -> cause.getClass().getSimpleName()
                        + (cause.getMessage() == null ? "" : ": " + cause.getMessage()));
    }
}
