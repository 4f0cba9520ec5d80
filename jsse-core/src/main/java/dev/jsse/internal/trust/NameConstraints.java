package dev.jsse.internal.trust;

import dev.jsse.internal.Certificates;
import dev.jsse.internal.Der;
import dev.jsse.internal.HostName;
import dev.jsse.internal.material.format.ChainBuilder;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.security.cert.X509CertSelector;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Applies a CA's name constraints, which the JDK does only below the anchor. Host names are compared here: the JDK
 * passes over a common name with a wildcard or a letter beyond ASCII, and yet matches hosts against it.
 */
final class NameConstraints {

    private static final String EXTENSION = "2.5.29.30";
    private static final String COMMON_NAME = "550403";
    private static final int PERMITTED = 0;
    private static final int EXCLUDED = 1;
    private static final int DNS_NAME = 2;
    private static final int UTF8_STRING = 0x0c;
    private static final int UNIVERSAL_STRING = 0x1c;
    private static final int BMP_STRING = 0x1e;

    private static final Pattern HOST = Pattern.compile("[a-z0-9*.-]+");

    private NameConstraints() {}

    /** Not by {@code getExtensionValue}, in which Java 17 throws and catches an exception when there is none. */
    static boolean areIn(X509Certificate ca) {
        Set<String> critical = ca.getCriticalExtensionOIDs();
        Set<String> others = ca.getNonCriticalExtensionOIDs();
        return (critical != null && critical.contains(EXTENSION)) || (others != null && others.contains(EXTENSION));
    }

    /** Whether the CA may vouch for a certificate in this peer's path. What can't be read or compared is refused. */
    static boolean allow(X509Certificate ca, X509Certificate certificate, Peer peer) {
        boolean leaf = certificate.equals(peer.leaf());
        try {
            Der constraints = Der.extension(ca, EXTENSION);
            if (constraints == null || (!leaf && ChainBuilder.isSelfIssued(certificate))) {
                return true;
            }
            X509CertSelector selector = new X509CertSelector();
            selector.setNameConstraints(withoutDns(constraints).encoded());
            return allowHosts(constraints, certificate, leaf ? peer : null) && selector.match(certificate);
        } catch (IOException | IllegalArgumentException | UnsupportedOperationException e) {
            return false;
        }
    }

    /**
     * To the JDK, a name with a final dot lies outside of every excluded domain. This is for a ready trust manager,
     * whose path is not known, so each CA that the peer sends has a say.
     */
    static boolean allowFinalDots(Peer peer) {
        X509Certificate leaf = peer.leaf();
        return peer.chain().stream().skip(1).filter(NameConstraints::areIn).allMatch(ca -> allow(ca, leaf, peer))
                || dnsOrCommonNames(leaf).stream().noneMatch(name -> name.endsWith("."));
    }

    /** The names that a host is matched against, as they are written. */
    static List<String> dnsOrCommonNames(X509Certificate certificate) {
        List<String> dnsNames = Certificates.dnsNames(certificate);
        return dnsNames.isEmpty() ? commonNames(certificate) : dnsNames;
    }

    /** The peer is given with its own certificate, and not with a CA's. */
    private static boolean allowHosts(Der constraints, X509Certificate certificate, @Nullable Peer peer) {
        List<HostName> names = Certificates.hostNames(certificate);
        if (names.isEmpty() && peer != null) {
            // The JDK holds an address to the constraints on addresses.
            names = commonNames(certificate).stream()
                    .map(HostName::new)
                    .filter(name -> HOST.matcher(name.text()).matches() && !name.isAddress())
                    .filter(name -> peer.server() || name.text().contains("."))
                    .toList();
        }
        List<HostName> reached = new ArrayList<>(names);
        if (peer != null
                && peer.server()
                && names.stream().anyMatch(name -> name.text().contains("*"))) {
            // A wildcard may lie outside of what is excluded, and still match a host inside.
            peer.hosts().forEach(host -> reached.add(new HostName(host)));
        }
        List<HostName> permitted = domains(constraints.field(PERMITTED));
        List<HostName> excluded = domains(constraints.field(EXCLUDED));
        return (permitted.isEmpty() || names.stream().allMatch(name -> isWithin(name, permitted)))
                && reached.stream().noneMatch(name -> isWithin(name, excluded));
    }

    private static boolean isWithin(HostName name, List<HostName> domains) {
        return domains.stream().anyMatch(name::isWithin);
    }

    private static List<HostName> domains(@Nullable Der subtrees) {
        return subtrees == null
                ? List.of()
                : subtrees.children().stream()
                        .map(subtree -> subtree.child(0))
                        .filter(base -> base.is(DNS_NAME))
                        .map(base -> new HostName(text(base)))
                        .toList();
    }

    /** The most specific ones. Those before them are folders, as in a directory's {@code CN=Users}. */
    private static List<String> commonNames(X509Certificate certificate) {
        List<String> last = List.of();
        for (Der part :
                Der.read(certificate.getSubjectX500Principal().getEncoded()).children()) {
            List<String> names = part.children().stream()
                    .filter(attribute -> attribute.child(0).hex().equals(COMMON_NAME))
                    .map(attribute -> text(attribute.child(1)))
                    .toList();
            last = names.isEmpty() ? last : names;
        }
        return last;
    }

    private static String text(Der string) {
        Charset charset = switch (string.tag()) {
            case UTF8_STRING -> StandardCharsets.UTF_8;
            case BMP_STRING -> StandardCharsets.UTF_16BE;
            case UNIVERSAL_STRING -> Charset.forName("UTF-32BE");
            default -> StandardCharsets.ISO_8859_1;
        };
        return new String(string.content(), charset);
    }

    private static Der withoutDns(Der constraints) {
        List<Der> kept = new ArrayList<>();
        for (Der subtrees : constraints.children()) {
            List<Der> others = subtrees.children().stream()
                    .filter(subtree -> !subtree.child(0).is(DNS_NAME))
                    .toList();
            if (!others.isEmpty()) {
                kept.add(Der.of(subtrees.tag(), others));
            }
        }
        return Der.of(Der.SEQUENCE, kept);
    }
}
