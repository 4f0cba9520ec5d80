package dev.jsse.internal.trust;

import dev.jsse.PeerRefusedException;
import java.security.cert.CertificateException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The cause of a refusal whose fix does not follow from its reason alone. Its message is that fix. */
public final class RefusalFix extends CertificateException {

    private static final long serialVersionUID = 1L;

    RefusalFix(String fix, @Nullable Throwable cause) {
        super(fix, cause);
    }

    /** Sets the fix of a refusal. It also ends the message, since a client's user often sees nothing else. */
    static PeerRefusedException set(PeerRefusedException refusal, String fix, @Nullable Throwable cause) {
        return new PeerRefusedException(
                refusal.getReason(), messageWithout(refusal) + " " + fix, new RefusalFix(fix, cause));
    }

    public static Optional<String> of(PeerRefusedException refusal) {
        return refusal.getCause() instanceof RefusalFix fix ? Optional.ofNullable(fix.getMessage()) : Optional.empty();
    }

    /** The refusal's message without the fix at its end, for a report that shows the fix separately. */
    public static String messageWithout(PeerRefusedException refusal) {
        String message = String.valueOf(refusal.getMessage());
        return of(refusal)
                .filter(message::endsWith)
                .map(fix ->
                        message.substring(0, message.length() - fix.length()).stripTrailing())
                .orElse(message);
    }
}
