package dev.jsse.internal.handshake;

import dev.jsse.HandshakeFailure.Reason;

/** Explains a handshake whose connection ended or fell silent with no alert. */
final class EndedConnections {

    private EndedConnections() {}

    /**
     * @param presented a sentence on our certificate with a space after it, or nothing
     */
    static FailureExplanation explain(LocalCapabilities local, FailureEvidence evidence, String presented) {
        String peer = evidence.peer();
        String ending = ending(evidence);
        if (evidence.client() && evidence.answer() != FailureEvidence.Answer.SOME) {
            return new FailureExplanation(
                    Reason.OTHER,
                    (evidence.answer() == FailureEvidence.Answer.NONE
                                    ? "We sent our hello, and no byte of TLS came back. "
                                    : "We sent our hello, and neither a certificate nor an alert came back. ")
                            + ending,
                    "Check the port, that the server has TLS turned on there, and that no proxy or firewall on the way"
                            + " drops the connection.");
        }
        return new FailureExplanation(
                Reason.OTHER,
                presented + "The " + peer + " sent no alert. " + ending,
                evidence.presentedOutOfDate().isPresent()
                        ? local.renewalAdvice()
                        : "Look for the cause in the " + peer + "'s log."
                                + (evidence.keyRequest() == null
                                        ? ""
                                        : " Some hang up on a certificate that they refuse."));
    }

    private static String ending(FailureEvidence evidence) {
        if (evidence.overdue() != null) {
            return "The handshake was still waiting " + evidence.overdue() + ".";
        }
        return evidence.messages().isEmpty()
                ? "The connection was closed before the handshake was complete."
                : "The connection ended with " + evidence.messages().quoted() + ".";
    }
}
