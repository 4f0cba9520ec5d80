package dev.jsse.internal.handshake;

import dev.jsse.HandshakeFailure.Reason;
import dev.jsse.PeerRefusedException;
import dev.jsse.internal.Certificates;
import dev.jsse.internal.Text;
import dev.jsse.internal.material.Identity;
import dev.jsse.internal.trust.RefusalFix;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** Works out why a handshake failed. It believes our own managers first, then the bytes, and then the provider. */
record FailureDiagnosis(LocalCapabilities local, FailureEvidence evidence) {

    /** Every implementation of TLS 1.3 must have it. */
    private static final String MANDATORY_SUITE = "TLS_AES_128_GCM_SHA256";

    FailureExplanation finding() {
        return Optional.ofNullable(evidence.refusal())
                .or(() -> evidence.messages().cause(PeerRefusedException.class))
                .map(this::weRefused)
                .or(() -> evidence.messages().cause(HelloRefusedException.class).map(HelloRefusedException::finding))
                .or(this::otherProtocol)
                .or(() -> evidence.alert().map(this::peerSentAlert))
                .or(() -> evidence.client() ? otherVersion() : noCertificate().or(this::mismatch))
                .orElseGet(() -> evidence.messages().indicateEndedConnection()
                        ? EndedConnections.explain(local, evidence, describeOurCertificate())
                        : ProviderLimits.explain(local, evidence));
    }

    private FailureExplanation weRefused(PeerRefusedException refusal) {
        String trust = local.setting("trustManagers").toString();
        String side = evidence.client() ? "clientParameters" : "serverParameters";
        String fix = switch (refusal.getReason()) {
            case UNTRUSTED -> "If this peer is to be trusted, add its CA to " + trust + ".";
            case VALIDITY -> "Renew that certificate, or correct this machine's clock.";
            case HOST_NAME -> "Correct the address, or the names in the server's certificate.";
            case REVOKED -> "Give the peer a new key and certificate.";
            case REVOCATION_UNKNOWN -> "Check the source of revocation status that " + trust + " uses.";
            case PIN -> "If the peer's key was meant to change, add its pin to " + trust + ".";
            case NOT_ALLOWED ->
                "If this peer is to be admitted, add its name to " + local.setting(side, "allowedPeers") + ".";
            case INVALID ->
                ProviderLimits.fixForWeakCertificate(refusal)
                        .orElse("Have the peer's certificate issued again without that fault.");
        };
        return new FailureExplanation(
                Reason.valueOf(refusal.getReason().name()),
                RefusalFix.messageWithout(refusal),
                RefusalFix.of(refusal).orElse(fix));
    }

    private Optional<FailureExplanation> otherProtocol() {
        ReceivedBytes received = evidence.received();
        return received.isOtherProtocol()
                        || (evidence.client() && received.isSsl2Hello())
                        || (received.length() == 0 && evidence.messages().indicateOtherProtocol())
                ? Optional.of(PlainTextProtocols.explain(evidence.peer(), received))
                : Optional.empty();
    }

    private FailureExplanation peerSentAlert(Alert alert) {
        String sent = "The " + evidence.peer() + " sent " + alert.described();
        if (evidence.peerRefusedUs()) {
            return new FailureExplanation(
                    Reason.PEER_REFUSED_US, describeOurCertificate() + sent, fixForRefusal(alert));
        }
        if (alert == Alert.PROTOCOL_VERSION) {
            return noProtocol(sent);
        }
        boolean aboutNegotiation = alert == Alert.HANDSHAKE_FAILURE
                || alert == Alert.INSUFFICIENT_SECURITY
                || (alert == Alert.UNEXPECTED_MESSAGE
                        && !local.policy().namedGroups().isEmpty());
        if (evidence.client() && evidence.keyRequest() == null && aboutNegotiation) {
            return nothingInCommon(alert, sent);
        }
        return new FailureExplanation(
                Reason.OTHER,
                describeOurCertificate() + sent,
                "Look for the cause in the " + evidence.peer() + "'s log.");
    }

    private String fixForRefusal(Alert alert) {
        if (evidence.client() && evidence.presented() == null) {
            return "Give " + local.setting("keyManagers") + " a certificate from a CA that the server accepts.";
        }
        if (evidence.presentedOutOfDate().isPresent()) {
            return local.renewalAdvice();
        }
        return switch (alert) {
            case CERTIFICATE_EXPIRED -> "Renew our certificate, or correct the " + evidence.peer() + "'s clock.";
            case CERTIFICATE_REVOKED -> "Replace our key and certificate.";
            case UNSUPPORTED_CERTIFICATE -> "Have our certificate issued with a key and a usage for this role.";
            default ->
                "Have the " + evidence.peer() + " trust our CA and "
                        + (evidence.client() ? "admit our name" : "connect by one of those names") + ", and check that "
                        + local.setting("keyManagers") + " holds the whole chain.";
        };
    }

    /** A sentence on our certificate, with a space after it, or nothing if it never came to that. */
    private String describeOurCertificate() {
        FailureEvidence.KeyRequest request = evidence.keyRequest();
        Identity chosen = evidence.presented();
        if (chosen != null) {
            X509Certificate leaf = chosen.leaf();
            List<String> names = Certificates.allNames(leaf);
            return "We presented " + Certificates.subject(leaf) + (names.isEmpty() ? "" : " for " + Text.some(names))
                    + ", issued by " + Certificates.issuer(leaf) + ", which " + Certificates.validity(leaf) + ". "
                    + evidence.presentedOutOfDate()
                            .map(stale -> outOfDate(stale, leaf))
                            .orElse("");
        }
        if (request == null || !evidence.client()) {
            return "";
        }
        String from = request.issuers().isEmpty() ? "" : " from " + Text.some(request.issuers());
        List<String> issuers = local.keys().stream()
                .map(key -> Certificates.issuer(key.leaf()))
                .toList();
        return "The server asked for a certificate" + from + ", and we presented none: "
                + (issuers.isEmpty()
                        ? "this context has no identity. "
                        : "ours, issued by " + Text.some(issuers) + ", does not fit its request. ");
    }

    private static String outOfDate(X509Certificate certificate, X509Certificate leaf) {
        String state =
                Instant.now().isAfter(certificate.getNotAfter().toInstant()) ? "has expired" : "is not valid yet";
        return certificate.equals(leaf)
                ? "The certificate that we presented " + state + ". "
                : "The intermediate CA " + Certificates.subject(certificate) + " that we presented " + state + ": it "
                        + Certificates.validity(certificate) + ". ";
    }

    private Optional<FailureExplanation> otherVersion() {
        return evidence.messages().indicateOtherVersion()
                ? Optional.of(noProtocol("The server chose another version: "
                        + evidence.messages().quoted() + "."))
                : Optional.empty();
    }

    private FailureExplanation noProtocol(String answer) {
        return new FailureExplanation(
                Reason.NO_SHARED_PROTOCOL,
                "We offered " + Text.some(List.of(evidence.parameters().getProtocols())) + ". " + answer,
                "Update the " + evidence.peer() + ", or allow its version in " + local.protocolSetting() + ".");
    }

    /** One alert stands for every list. The reason names the groups only where they are what we have narrowed. */
    private FailureExplanation nothingInCommon(Alert alert, String sent) {
        List<String> suites = List.of(evidence.parameters().getCipherSuites());
        List<String> groups = local.policy().namedGroups();
        boolean byGroup = !groups.isEmpty() && (alert == Alert.UNEXPECTED_MESSAGE || suites.contains(MANDATORY_SUITE));
        return new FailureExplanation(
                byGroup ? Reason.NO_SHARED_GROUP : Reason.NO_SHARED_SUITE,
                "We offered " + Text.some(List.of(evidence.parameters().getProtocols())) + " with the suites "
                        + Text.some(suites) + (groups.isEmpty() ? "" : " and the groups " + Text.some(groups)) + ". "
                        + sent + " The alert does not say whether the suites, the groups, the signature schemes or the"
                        + " server name are at fault.",
                "Compare " + local.suiteSetting() + (groups.isEmpty() ? "" : " and " + local.groupSetting())
                        + " with what the server allows; its log may say more.");
    }

    private Optional<FailureExplanation> noCertificate() {
        if (!evidence.parameters().getNeedClientAuth()
                || !(evidence.received().hasEmptyChain() || evidence.messages().indicateEmptyChain())) {
            return Optional.empty();
        }
        List<String> names = local.acceptedIssuers().stream()
                .map(Certificates::subject)
                .distinct()
                .toList();
        return Optional.of(new FailureExplanation(
                Reason.NO_CERTIFICATE,
                "We require a certificate, and the client sent none. "
                        + (names.isEmpty()
                                ? "We named no CAs to it."
                                : "We asked for one from " + Text.some(names)
                                        + "; a client whose certificate is from another CA sends none."),
                "Give the client a certificate from a CA that we trust, or add its CA to "
                        + local.setting("trustManagers") + "."));
    }

    private Optional<FailureExplanation> mismatch() {
        if (evidence.received().isSsl2Hello()) {
            return Optional.of(new FailureExplanation(
                    Reason.NO_SHARED_PROTOCOL,
                    "The client sent a hello in the form of SSL 2.0, and " + local.protocolSource() + " "
                            + Text.some(local.policy().protocols()) + ".",
                    "Update the client, or turn off its SSLv2Hello."));
        }
        return Optional.ofNullable(evidence.received().hello())
                .flatMap(hello -> new NegotiationMismatches(local, evidence, hello).find());
    }
}
