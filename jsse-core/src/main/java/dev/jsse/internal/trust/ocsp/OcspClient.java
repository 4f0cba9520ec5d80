package dev.jsse.internal.trust.ocsp;

import dev.jsse.internal.Text;
import dev.jsse.internal.trust.ocsp.OcspAnswer.Status;
import dev.jsse.internal.trust.path.CertificatePath;
import dev.jsse.internal.trust.path.Pkix;
import java.io.IOException;
import java.net.SocketTimeoutException;
import java.security.GeneralSecurityException;
import java.security.Security;
import java.security.cert.CertPathValidatorException;
import java.security.cert.CertificateRevokedException;
import java.security.cert.PKIXRevocationChecker;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Gets a certificate's status from a staple, the cache or its responder. The JDK verifies every answer. */
public final class OcspClient {

    private static final int MOST_ANSWERS = 10_000;
    private static final Duration PAUSE = Duration.ofMinutes(1);

    private static final ThreadLocal<@Nullable Boolean> OVER_TLS = new ThreadLocal<>();

    private final OcspCache cache = new OcspCache(MOST_ANSWERS);

    /** The JVM's own responder beats the certificate's, as in the JDK. */
    public static @Nullable String responder(X509Certificate certificate) {
        String own = Security.getProperty("ocsp.responderURL");
        return own != null ? own : OcspMessages.responder(certificate);
    }

    /**
     * The status of the first certificate of the path.
     *
     * @param optional whether it is admitted without an answer in any mode, so that a timeout is not worth repeating
     */
    public OcspAnswer ask(CertificatePath path, byte @Nullable [] staple, boolean optional) {
        byte[] request;
        try {
            request = OcspMessages.request(path.first(), path.issuer());
        } catch (GeneralSecurityException e) {
            return invalid(e);
        }
        String key = (optional ? "?" : "") + Base64.getEncoder().encodeToString(request);
        OcspAnswer kept = cache.get(key);
        if (kept != null && kept.status() == Status.REVOKED) {
            return kept;
        }
        OcspAnswer stapled = staple == null ? null : verify(path, staple);
        if (stapled != null && stapled.isVerified()) {
            if (stapled.status() == Status.REVOKED) {
                cache.put(key, stapled);
            }
            return stapled;
        }
        // Anyone can staple "try later", which has no signature. So a staple that proves nothing excuses nothing.
        OcspAnswer answer = kept != null ? kept : askResponder(key, path, request, optional);
        if (stapled != null && stapled.status() == Status.INVALID && !answer.isVerified()) {
            return OcspAnswer.failed(
                    Status.INVALID,
                    "the answer that the server stapled fails (" + stapled.detail() + ")",
                    stapled.cause());
        }
        return answer;
    }

    /** Where the JVM's default context is ours, asking over HTTPS brings the thread back here, to wait for itself. */
    private OcspAnswer askResponder(String key, CertificatePath path, byte[] request, boolean optional) {
        String responder = responder(path.first());
        if (responder == null || !responder.toLowerCase(Locale.ROOT).startsWith("https:")) {
            return cache.get(key, () -> fetch(path, request, optional));
        }
        if (OVER_TLS.get() != null) {
            return OcspAnswer.failed(Status.UNAVAILABLE, "it would have to vouch for its own HTTPS", null);
        }
        OVER_TLS.set(true);
        try {
            return cache.get(key, () -> fetch(path, request, optional));
        } finally {
            OVER_TLS.remove();
        }
    }

    private static OcspAnswer fetch(CertificatePath path, byte[] request, boolean optional) {
        String responder = responder(path.first());
        if (responder == null) {
            return OcspAnswer.failed(Status.NO_RESPONDER, "the certificate names none", null);
        }
        if (Boolean.getBoolean("jdk.security.certpath.ocspNonce")) {
            // Whoever asks for nonces wants a fresh answer each time.
            return verify(path, null);
        }
        try {
            return verify(path, OcspTransport.fetch(responder, request, () -> OVER_TLS.set(true)));
        } catch (IOException e) {
            return new OcspAnswer(
                    Status.UNAVAILABLE,
                    "asking " + Text.printable(Text.urlWithoutSecrets(responder)) + " failed with " + Text.printable(e),
                    optional && e instanceof SocketTimeoutException
                            ? Instant.now().plus(PAUSE)
                            : Instant.MIN,
                    e);
        }
    }

    /** With no response the JDK fetches one. */
    private static OcspAnswer verify(CertificatePath path, byte @Nullable [] response) {
        X509Certificate certificate = path.first();
        try {
            PKIXRevocationChecker checker =
                    (PKIXRevocationChecker) Pkix.validator().getRevocationChecker();
            checker.setOptions(Set.of(PKIXRevocationChecker.Option.NO_FALLBACK));
            checker.setOcspResponses(response == null ? Map.of() : Map.of(certificate, response));
            Pkix.validate(List.of(certificate), path.issuer(), checker);
            return new OcspAnswer(Status.GOOD, "", keepUntil(response, certificate, false), null);
        } catch (CertPathValidatorException e) {
            if (e.getCause() instanceof CertificateRevokedException revoked) {
                String when = revoked.getRevocationDate().toInstant().toString();
                return new OcspAnswer(Status.REVOKED, when, keepUntil(response, certificate, true), e);
            }
            if (e.getReason() != CertPathValidatorException.BasicReason.UNDETERMINED_REVOCATION_STATUS) {
                return invalid(e);
            }
            // The JDK calls it a network error when it can't parse what it was given.
            boolean unreadable = response != null && e.getCause() instanceof IOException;
            return OcspAnswer.failed(Status.UNAVAILABLE, unreadable ? "what came is not OCSP" : words(e), e);
        } catch (GeneralSecurityException | RuntimeException e) {
            return invalid(e);
        }
    }

    private static Instant keepUntil(byte @Nullable [] response, X509Certificate certificate, boolean revoked) {
        return response == null ? Instant.MIN : OcspMessages.keepUntil(response, certificate, revoked);
    }

    private static OcspAnswer invalid(Exception failure) {
        return OcspAnswer.failed(Status.INVALID, words(failure), failure);
    }

    private static String words(Exception failure) {
        return Text.printable(String.valueOf(failure.getMessage()));
    }
}
