package dev.jsse.internal.identity;

import dev.jsse.internal.material.Identity;
import java.security.Principal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Tells the handshake that is running on this thread which key was chosen for it. A provider forgets that when the
 * handshake fails, which is when it is wanted.
 */
public final class KeyChoices {

    /** Receives the key choices of one handshake. */
    public interface Observer {

        /** A provider asks once for each kind of key, so an answer of none may be followed by a better one. */
        void asked(Principal @Nullable [] issuers, @Nullable Identity chosen);

        /** The peer has sent its certificate, which is now being checked. */
        default void peerCertificateReceived() {}

        /** The suites in the client's hello, where that was seen. */
        @Nullable
        List<String> offeredSuites();
    }

    private static final ThreadLocal<@Nullable Observer> CURRENT = new ThreadLocal<>();

    private KeyChoices() {}

    /** Makes this the thread's observer, and returns the one before, which the caller must put back. */
    public static @Nullable Observer observe(@Nullable Observer observer) {
        Observer before = CURRENT.get();
        CURRENT.set(observer);
        return before;
    }

    public static @Nullable Observer observer() {
        return CURRENT.get();
    }

    /** Tells this thread's observer, if there is one, that the peer has sent its certificate. */
    public static void notePeerCertificate() {
        Observer observer = CURRENT.get();
        if (observer != null) {
            observer.peerCertificateReceived();
        }
    }

    /** Notes that the first of these keys is chosen, and returns them. */
    static List<Identity> note(Principal @Nullable [] issuers, List<Identity> fitting) {
        Observer observer = CURRENT.get();
        if (observer != null) {
            observer.asked(issuers, fitting.isEmpty() ? null : fitting.get(0));
        }
        return fitting;
    }
}
