package dev.jsse.internal.handshake;

import dev.jsse.HandshakeFailure.Reason;
import javax.net.ssl.SSLHandshakeException;

/** A {@link ClientHelloHook}'s refusal of a client. */
public final class HelloRefusedException extends SSLHandshakeException {

    private static final long serialVersionUID = 1L;

    private final Reason reason;
    private final String fix;

    /** Both texts are whole sentences, in which whatever the client chose is already escaped. */
    public HelloRefusedException(Reason reason, String explanation, String fix) {
        super(explanation);
        this.reason = reason;
        this.fix = fix;
    }

    FailureExplanation finding() {
        return new FailureExplanation(reason, String.valueOf(getMessage()), fix);
    }
}
