package dev.jsse.internal.handshake;

import dev.jsse.HandshakeFailure.Reason;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Explains a handshake that our own provider ended, of which the peer learns no more than an alert. The patterns are
 * the JDK's messages for each limit or rule that a setting controls.
 */
final class ProviderLimits {

    private record Limit(String message, String fix) {}

    private static final String DISABLED = "the security property jdk.tls.disabledAlgorithms";

    private ProviderLimits() {}

    static FailureExplanation explain(LocalCapabilities local, FailureEvidence evidence) {
        return limits(local, evidence).stream()
                .flatMap(limit -> evidence.messages().quoted(Pattern.compile(limit.message())).stream()
                        .map(messages -> finding(messages, limit.fix())))
                .findFirst()
                .orElseGet(() -> finding(
                        evidence.messages().quoted(),
                        "The " + evidence.peer() + "'s log will show no more than our alert. To see the message at"
                                + " fault, start the JVM with -Djavax.net.debug=ssl:handshake."));
    }

    /** The fix for a certificate that the JVM refuses for an algorithm or the size of a key. */
    static Optional<String> fixForWeakCertificate(Throwable refusal) {
        return new ProviderMessages(refusal)
                .quoted(Pattern.compile("(?i)algorithm constraints|algorithm check failed"))
                .map(messages ->
                        "Have the peer's certificate issued again with a stronger key or signature. Our own JVM"
                                + " rules this one out, by jdk.certpath.disabledAlgorithms or " + DISABLED + ".");
    }

    private static FailureExplanation finding(String messages, String fix) {
        return new FailureExplanation(Reason.OTHER, "Our own JVM ended the handshake: " + messages + ".", fix);
    }

    private static List<Limit> limits(LocalCapabilities local, FailureEvidence evidence) {
        String peer = "the " + evidence.peer();
        return List.of(
                new Limit(
                        "size of the handshake message|Handshake message length exceeds",
                        "Raise the system property jdk.tls.maxHandshakeMessageSize above that size, or have " + peer
                                + " send less. Such a message is usually a long list of accepted CAs, or a large"
                                + " certificate chain."),
                new Limit(
                        "certificate chain length|chain longer than maximum",
                        "Have " + peer + " send only the certificates of its chain, or raise the system property"
                                + " jdk.tls.maxCertificateChainLength (jdk.tls."
                                + (evidence.client() ? "client" : "server")
                                + ".maxInboundCertificateChainLength overrides it where the JDK has that)."),
                new Limit(
                        "does not comply (to|with) algorithm constraints",
                        "Give " + peer + " a stronger key exchange, such as ECDHE or DH parameters of 2048 bits. The"
                                + " weak one is ruled out by " + DISABLED + "."),
                new Limit(
                        "Could not generate DH ?(keypair|PublicKey)|DH key size must be",
                        "Give " + peer + " standard DH parameters of 2048 bits, or leave the DHE suites out of "
                                + local.suiteSetting() + "."),
                new Limit(
                        "No (appropriate|negotiable) (protocol|cipher suite)",
                        "Enable a protocol and a suite for it that " + DISABLED + " does not rule out. Check "
                                + local.protocolSetting() + ", " + local.suiteSetting()
                                + " and any list that the application or its library sets."),
                new Limit(
                        "(No supported|Unsupported|Invalid) signature algorithm",
                        "Have " + peer + " use a signature scheme that " + local.schemeSetting() + " and " + DISABLED
                                + " allow."),
                new Limit(
                        "(Unsupported|Unknown|improper) named group|HelloRetryRequest selected group",
                        "Have " + peer + " use a group that " + local.groupSetting()
                                + ", the system property jdk.tls.namedGroups and " + DISABLED + " allow."),
                new Limit(
                        "Extended Master Secret extension",
                        "Update " + peer + " to support RFC 7627. The system properties jdk.tls.allowLegacyMasterSecret"
                                + " and jdk.tls.allowLegacyResumption decide whether the JVM requires it."),
                new Limit(
                        "Failed to negotiate the use of secure renegotiation",
                        "Update " + peer + " to support RFC 5746. The system property"
                                + " sun.security.ssl.allowLegacyHelloMessages decides whether the JVM requires it."),
                new Limit(
                        "Input record too big|Illegal packet size|Bad input record size",
                        "Have " + peer + " keep its records to 16 kB. The system property"
                                + " jsse.SSLEngine.acceptLargeFragments=true admits records of up to twice that."),
                new Limit(
                        "Failed to parse (server|client) certificates",
                        "Have " + peer + "'s certificate issued again in a form that the JDK can parse."),
                new Limit(
                        "No matching application layer protocol",
                        "Enable an application protocol (ALPN), such as h2 or http/1.1, that both ends have."),
                new Limit(
                        "Illegal server name|Unrecognized server name",
                        "Have the client send a valid DNS name that this server serves as its server name (SNI)."),
                new Limit(
                        "protocol version downgrade",
                        "The server supports a newer version of TLS than was agreed. Look for a proxy that alters the"
                                + " handshake."),
                new Limit(
                        "Cannot produce CertificateVerify signature|Failed to sign",
                        "Check that the key in " + local.setting("keyManagers")
                                + " can sign, and that its HSM or PKCS#11 token is available."));
    }
}
