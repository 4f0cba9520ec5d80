package dev.jsse;

import dev.jsse.internal.Certificates;
import dev.jsse.internal.Text;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import javax.net.ssl.SSLPeerUnverifiedException;
import javax.net.ssl.SSLSession;
import org.jspecify.annotations.Nullable;

/**
 * The authenticated peer of a TLS session. With the starter, a controller in Spring MVC or WebFlux takes it as an
 * argument.
 *
 * <p>This class reads certificates and does not validate them, so make one only from a chain that a handshake has
 * accepted. Any trusted CA can issue any name.
 */
public final class TlsPeer {

    private final List<X509Certificate> chain;

    private TlsPeer(List<X509Certificate> chain) {
        this.chain = chain;
    }

    /**
     * Returns the peer of a session.
     *
     * @param session a session whose handshake has ended
     * @return the peer, or nothing if it presented no certificate
     */
    public static Optional<TlsPeer> of(SSLSession session) {
        try {
            return of(Stream.of(session.getPeerCertificates())
                    .map(X509Certificate.class::cast)
                    .toArray(X509Certificate[]::new));
        } catch (SSLPeerUnverifiedException e) {
            return Optional.empty();
        }
    }

    /**
     * Returns the peer of a chain, as a servlet request's attribute or WebFlux's {@code SslInfo} gives it.
     *
     * @param chain the certificates that the peer presented, leaf first
     * @return the peer, or nothing if the chain is null or empty
     */
    public static Optional<TlsPeer> of(X509Certificate @Nullable ... chain) {
        return chain == null || chain.length == 0 ? Optional.empty() : Optional.of(new TlsPeer(List.of(chain)));
    }

    /**
     * Returns the name by which to know the peer. It is as the certificate has it; for a log, use {@link #toString()}.
     * A DNS name or a common name that contains {@code ://} is passed over, because a CA that may not issue a URI, such
     * as a SPIFFE ID, could otherwise write it there.
     *
     * @return the first URI name, else the first DNS name, else the common name, else the whole subject
     */
    public String name() {
        Stream<String> others =
                Stream.concat(dnsNames().stream(), commonName().stream()).filter(name -> !name.contains("://"));
        return Stream.concat(uriNames().stream(), others)
                .findFirst()
                .orElseGet(() -> certificate().getSubjectX500Principal().getName());
    }

    /**
     * Returns the URIs among the subject alternative names, such as a SPIFFE ID.
     *
     * @return the names in the certificate's order
     */
    public List<String> uriNames() {
        return Certificates.uriNames(certificate());
    }

    /**
     * Returns the DNS names among the subject alternative names.
     *
     * @return the names in the certificate's order, in lower case
     */
    public List<String> dnsNames() {
        return Certificates.dnsNames(certificate());
    }

    /**
     * Returns the subject's common name.
     *
     * @return the most specific one if there are several, or nothing if there is none
     */
    public Optional<String> commonName() {
        return Certificates.commonNames(certificate()).stream().reduce((general, specific) -> specific);
    }

    /**
     * Returns the peer's own certificate.
     *
     * @return the leaf
     */
    public X509Certificate certificate() {
        return chain.get(0);
    }

    /**
     * Returns the certificates as the peer presented them. Those after the leaf need not be the ones that validated it.
     *
     * @return the chain, leaf first
     */
    public List<X509Certificate> chain() {
        return chain;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof TlsPeer peer && chain.equals(peer.chain);
    }

    @Override
    public int hashCode() {
        return chain.hashCode();
    }

    /** Returns {@link #name()} for a log: control characters are escaped, and it is cut after 200 characters. */
    @Override
    public String toString() {
        return Text.printable(name());
    }
}
