package dev.jsse.internal.trust.ocsp;

import dev.jsse.internal.Text;
import dev.jsse.internal.trust.ocsp.OcspAnswer.Status;
import dev.jsse.internal.trust.path.CertificatePath;
import dev.jsse.internal.trust.path.Pkix;
import java.io.IOException;
import java.net.SocketTimeoutException;
import java.net.URI;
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

    /** The JDK's message for the unsigned answer of a responder that does not know a certificate (RFC 5019). */
    private static final String UNAUTHORIZED = "OCSP response error: UNAUTHORIZED";

    private final OcspCache cache = new OcspCache(MOST_ANSWERS);

    /** Outlives reloads, or a rotation would admit a revoked peer while its responder is down. */
    private final OcspCache revocations;

    public OcspClient() {
        this(new OcspCache(MOST_ANSWERS));
    }

    private OcspClient(OcspCache revocations) {
        this.revocations = revocations;
    }

    /** The client for the next load, which knows only the revocations. */
    public OcspClient next() {
        return new OcspClient(revocations);
    }

    public static boolean hasResponder(X509Certificate certificate) {
        return !responders(certificate).isEmpty();
    }

    /** The JVM's own responder beats the certificate's, as in the JDK. */
    private static List<String> responders(X509Certificate certificate) {
        String own = Security.getProperty("ocsp.responderURL");
        return own != null ? List.of(own) : OcspMessages.responders(certificate);
    }

    /**
     * The status of the first certificate of the path.
     *
     * @param pooled whether other peers need this thread too
     */
    public OcspAnswer ask(CertificatePath path, byte @Nullable [] staple, boolean pooled) {
        byte[] request;
        try {
            request = OcspMessages.request(path.first(), path.issuer());
        } catch (GeneralSecurityException e) {
            return invalid(e);
        }
        String key = Base64.getEncoder().encodeToString(request);
        OcspAnswer revoked = revocations.get(key);
        OcspAnswer answer = revoked != null ? revoked : find(key, path, request, staple, pooled);
        if (answer.status() == Status.REVOKED) {
            revocations.put(key, answer);
        }
        return answer;
    }

    private OcspAnswer find(
            String key, CertificatePath path, byte[] request, byte @Nullable [] staple, boolean pooled) {
        OcspAnswer kept = cache.get(key);
        if (kept != null && kept.status() == Status.REVOKED) {
            return kept;
        }
        OcspAnswer stapled = staple == null ? null : verify(path, staple, null);
        if (stapled != null && stapled.isVerified()) {
            return stapled;
        }
        // Anyone can staple "try later", which has no signature. So a staple that proves nothing excuses nothing.
        OcspAnswer answer = kept != null ? kept : askResponders(key, path, request, pooled);
        if (stapled != null && stapled.status() == Status.INVALID && !answer.isVerified()) {
            return OcspAnswer.failed(
                    Status.INVALID,
                    "the answer that the server stapled fails (" + stapled.detail() + ")",
                    stapled.cause());
        }
        return answer;
    }

    private OcspAnswer askResponders(String key, CertificatePath path, byte[] request, boolean pooled) {
        List<String> named = responders(path.first());
        if (named.isEmpty()) {
            return OcspAnswer.failed(Status.NO_RESPONDER, "the certificate names none", null);
        }
        // Where the JVM's default context is ours, asking over HTTPS leads back here, to wait for itself.
        List<String> urls = OcspTransport.isFetching()
                ? named.stream()
                        .filter(url -> !url.toLowerCase(Locale.ROOT).startsWith("https:"))
                        .toList()
                : named;
        if (urls.isEmpty()) {
            return OcspAnswer.failed(Status.UNAVAILABLE, "it would have to validate its own HTTPS certificate", null);
        }
        Responders responders = Responders.at(urls);
        Responder.Request each = (url, timeout) -> fetch(path, request, url, timeout);
        return responders.await(
                cache.get(key, () -> responders.ask(each, OcspTransport.timeout())), Waiter.current(pooled));
    }

    private static OcspAnswer fetch(CertificatePath path, byte[] request, String url, Duration timeout)
            throws IOException {
        if (!Boolean.getBoolean("jdk.security.certpath.ocspNonce")) {
            return verify(path, OcspTransport.fetch(url, request, timeout), null);
        }
        // Whoever asks for nonces wants a fresh answer each time.
        URI responder = OcspTransport.httpUri(url);
        OcspAnswer answer = OcspTransport.within(timeout, () -> verify(path, null, responder));
        if (answer.cause() != null && answer.cause().getCause() instanceof SocketTimeoutException timedOut) {
            throw timedOut;
        }
        return answer;
    }

    /** With no response the JDK fetches one from the responder. */
    private static OcspAnswer verify(CertificatePath path, byte @Nullable [] response, @Nullable URI responder) {
        X509Certificate certificate = path.first();
        try {
            PKIXRevocationChecker checker =
                    (PKIXRevocationChecker) Pkix.validator().getRevocationChecker();
            checker.setOptions(Set.of(PKIXRevocationChecker.Option.NO_FALLBACK));
            checker.setOcspResponder(responder);
            checker.setOcspResponses(response == null ? Map.of() : Map.of(certificate, response));
            Pkix.validate(List.of(certificate), path.issuer(), checker);
            return new OcspAnswer(Status.GOOD, "", keepUntil(response, certificate, false), null);
        } catch (CertPathValidatorException e) {
            if (e.getCause() instanceof CertificateRevokedException revoked) {
                String when = revoked.getRevocationDate().toInstant().toString();
                return new OcspAnswer(Status.REVOKED, when, keepUntil(response, certificate, true), e);
            }
            if (UNAUTHORIZED.equals(e.getMessage())) {
                return OcspAnswer.failed(Status.UNAVAILABLE, "it does not know the certificate (unauthorized)", e);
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
