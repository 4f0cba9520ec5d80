package dev.jsse.internal;

import java.io.ByteArrayInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.CertificateParsingException;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import javax.naming.NamingException;
import javax.naming.directory.Attribute;
import javax.naming.ldap.LdapName;
import javax.naming.ldap.Rdn;

/** Reads names from certificates. */
public final class Certificates {

    private static final int DNS_NAME = 2;
    private static final int URI_NAME = 6;
    private static final int IP_ADDRESS = 7;

    private Certificates() {}

    /** Parses one certificate, in DER or PEM. */
    public static X509Certificate parse(byte[] encoded) throws CertificateException {
        return (X509Certificate)
                CertificateFactory.getInstance("X.509").generateCertificate(new ByteArrayInputStream(encoded));
    }

    /** The DNS names, in lower case. */
    public static List<String> dnsNames(X509Certificate certificate) {
        return names(certificate, DNS_NAME).stream()
                .map(name -> name.toLowerCase(Locale.ROOT))
                .toList();
    }

    /** The DNS names, to compare with hosts. */
    public static List<HostName> hostNames(X509Certificate certificate) {
        return names(certificate, DNS_NAME).stream().map(HostName::new).toList();
    }

    public static List<String> uriNames(X509Certificate certificate) {
        return names(certificate, URI_NAME);
    }

    /** The subject's common names that are text, the most specific last. */
    public static List<String> commonNames(X509Certificate certificate) {
        try {
            List<String> names = new ArrayList<>();
            for (Rdn part : new LdapName(certificate.getSubjectX500Principal().getName()).getRdns()) {
                Attribute name = part.toAttributes().get("CN");
                if (name != null && name.get() instanceof String text) {
                    names.add(text);
                }
            }
            return names;
        } catch (NamingException e) {
            return List.of();
        }
    }

    /** The DNS names, URIs and addresses. */
    public static List<String> allNames(X509Certificate certificate) {
        return IntStream.of(DNS_NAME, URI_NAME, IP_ADDRESS)
                .boxed()
                .flatMap(type -> names(certificate, type).stream())
                .toList();
    }

    /** The subject in quotes, safe to log. A certificate without one, as SPIFFE issues them, goes by its names. */
    public static String subject(X509Certificate certificate) {
        String subject = certificate.getSubjectX500Principal().toString();
        return "'" + Text.printable(subject.isEmpty() ? String.join(", ", allNames(certificate)) : subject) + "'";
    }

    /** The issuer in quotes, safe to log. */
    public static String issuer(X509Certificate certificate) {
        return "'" + Text.printable(certificate.getIssuerX500Principal()) + "'";
    }

    public static boolean isValidAt(X509Certificate certificate, Instant time) {
        return !time.isBefore(certificate.getNotBefore().toInstant())
                && !time.isAfter(certificate.getNotAfter().toInstant());
    }

    /** A phrase such as "is valid from A to B". */
    public static String validity(X509Certificate certificate) {
        return "is valid from " + certificate.getNotBefore().toInstant() + " to "
                + certificate.getNotAfter().toInstant();
    }

    /** The public key's hash, as a pin is written. */
    public static String pin(X509Certificate certificate) {
        return "sha256/"
                + Base64.getEncoder()
                        .encodeToString(sha256(certificate.getPublicKey().getEncoded()));
    }

    public static byte[] sha256(byte[] bytes) {
        try {
            return MessageDigest.getInstance("SHA-256").digest(bytes);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("Every JVM must have SHA-256", e);
        }
    }

    private static List<String> names(X509Certificate certificate, int type) {
        try {
            Collection<List<?>> names = certificate.getSubjectAlternativeNames();
            return names == null
                    ? List.of()
                    : names.stream()
                            .filter(name -> name.get(0).equals(type))
                            .map(name -> String.valueOf(name.get(1)))
                            .toList();
        } catch (CertificateParsingException e) {
            // Names that can't be read match nothing.
            return List.of();
        }
    }
}
