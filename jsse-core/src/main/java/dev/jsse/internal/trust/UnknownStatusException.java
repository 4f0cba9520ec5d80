package dev.jsse.internal.trust;

import java.security.cert.CertificateException;
import org.jspecify.annotations.Nullable;

/** The cause of a refusal for an unknown revocation status. Its message is the fix, which depends on who was asked. */
public final class UnknownStatusException extends CertificateException {

    private static final long serialVersionUID = 1L;

    UnknownStatusException(String fix, @Nullable Throwable cause) {
        super(fix, cause);
    }
}
