package dev.jsse.internal.identity;

import java.net.Socket;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javax.net.ssl.ExtendedSSLSession;
import javax.net.ssl.SNIHostName;
import javax.net.ssl.SNIServerName;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSession;
import javax.net.ssl.SSLSocket;
import org.jspecify.annotations.Nullable;

/** Reads what the peer has offered from a handshake that is under way. */
public final class HandshakeSessions {

    /**
     * What a client's hello says, for a provider whose session does not know it yet when it wants a key.
     *
     * @param signatureAlgorithms by their JCA names
     */
    public record Offer(boolean tls13, List<String> signatureAlgorithms) {}

    private static final ThreadLocal<@Nullable Offer> CLIENT_OFFER = new ThreadLocal<>();

    private HandshakeSessions() {}

    /** Chooses a key by the offer. Conscrypt's session would guess, and then keep to the protocol that it guessed. */
    public static <T> T knowing(Offer offer, Supplier<T> choice) {
        CLIENT_OFFER.set(offer);
        try {
            return choice.get();
        } finally {
            CLIENT_OFFER.remove();
        }
    }

    static boolean isTls13(SSLSession session) {
        Offer offer = CLIENT_OFFER.get();
        return offer != null ? offer.tls13() : "TLSv1.3".equals(session.getProtocol());
    }

    static List<String> peerAlgorithms(ExtendedSSLSession session) {
        Offer offer = CLIENT_OFFER.get();
        return offer != null ? offer.signatureAlgorithms() : List.of(session.getPeerSupportedSignatureAlgorithms());
    }

    /** The handshake session of the engine or, without one, of the socket. */
    public static @Nullable SSLSession session(@Nullable Socket socket, @Nullable SSLEngine engine) {
        if (engine != null) {
            return engine.getHandshakeSession();
        }
        return socket instanceof SSLSocket secure ? secure.getHandshakeSession() : null;
    }

    /** The server name that the client asked for, in lower case. */
    public static @Nullable String serverName(@Nullable SSLSession session) {
        if (session instanceof ExtendedSSLSession extended) {
            for (SNIServerName name : extended.getRequestedServerNames()) {
                if (name instanceof SNIHostName host) {
                    return host.getAsciiName().toLowerCase(Locale.ROOT);
                }
            }
        }
        return null;
    }

    /** Tests whether a server and its client share a suite for a type of key. Where that is not known, they do. */
    static Predicate<String> sharesSuiteFor(SSLSession session, @Nullable Socket socket, @Nullable SSLEngine engine) {
        KeyChoices.Observer observer = KeyChoices.observer();
        List<String> offered = observer == null || isTls13(session) ? null : observer.offeredSuites();
        if (offered == null) {
            return keyType -> true;
        }
        List<String> shared = Stream.of(parameters(socket, engine).getCipherSuites())
                .filter(offered::contains)
                .toList();
        return keyType -> shared.stream().anyMatch(suite -> suite.contains(suiteAuthentication(keyType)));
    }

    /**
     * Whether a TLS 1.2 server that asks for one type of key has already tried the suites for another. In a
     * library's own context the client's suites are hidden, but a server tries the common ones in its own order.
     */
    static boolean hasAlreadyTried(
            String otherType, String askedType, @Nullable Socket socket, @Nullable SSLEngine engine) {
        SSLSession session = session(socket, engine);
        String other = suiteAuthentication(otherType);
        String asked = suiteAuthentication(askedType);
        if (session == null || isTls13(session) || other.equals(asked)) {
            return false;
        }
        SSLParameters parameters = parameters(socket, engine);
        List<String> suites = Stream.of(parameters.getCipherSuites())
                .filter(suite -> suite.contains(other) || suite.contains(asked))
                .toList();
        return suites.stream().noneMatch(suite -> suite.contains(other))
                || (parameters.getUseCipherSuitesOrder() && suites.get(0).contains(other));
    }

    private static SSLParameters parameters(@Nullable Socket socket, @Nullable SSLEngine engine) {
        return engine != null
                ? engine.getSSLParameters()
                : ((SSLSocket) Objects.requireNonNull(socket)).getSSLParameters();
    }

    private static String suiteAuthentication(String keyType) {
        return keyType.contains("RSA") && !keyType.startsWith("EC_")
                ? "_RSA_"
                : keyType.equals("DSA") || keyType.endsWith("DSS") ? "_DSS_" : "_ECDSA_";
    }
}
