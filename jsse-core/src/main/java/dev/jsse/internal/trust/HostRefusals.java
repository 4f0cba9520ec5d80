package dev.jsse.internal.trust;

import dev.jsse.PeerRefusedException;
import dev.jsse.PeerRefusedException.Reason;
import dev.jsse.internal.Certificates;
import dev.jsse.internal.Text;
import java.security.cert.CertificateException;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** Says why a certificate does not match a host, above all where it seems to. */
final class HostRefusals {

    /** The JDK marks a wrong host name by nothing but the text. A miss here changes the message, not the verdict. */
    private static final Pattern WRONG_HOST =
            Pattern.compile("No name matching|No subject alternative|Hostname or IP address|Illegal given domain name");

    private static final Pattern ADDRESS = Pattern.compile("\\d+(\\.\\d+){3}|.*:.*");

    private HostRefusals() {}

    static boolean isAboutHost(CertificateException failure) {
        return WRONG_HOST.matcher(String.valueOf(failure.getMessage())).lookingAt();
    }

    static PeerRefusedException explain(Peer peer, CertificateException failure) {
        return peer.refusal(Reason.HOST_NAME, why(peer, failure), failure);
    }

    private static String why(Peer peer, CertificateException failure) {
        List<String> names = Certificates.allNames(peer.leaf());
        List<String> dnsNames = Certificates.dnsNames(peer.leaf());
        String hosts = Text.some(peer.hosts());
        for (String host : peer.hosts()) {
            boolean listed = dnsNames.contains(host.toLowerCase(Locale.ROOT));
            if (host.contains("_")) {
                return "can't match the host name " + hosts + ": Java matches no name that has an underscore."
                        + " Give the server a name without one, in DNS and in its certificate.";
            }
            if (listed && ADDRESS.matcher(host).matches()) {
                return "has " + Text.printable(host) + " as a DNS name, but an address matches only an IP name."
                        + " Have it issued with the alternative name IP:" + Text.printable(host) + ".";
            }
            if (listed) {
                return "has the name " + Text.printable(host) + ", but Java does not take that for a host name ("
                        + Text.printable(String.valueOf(failure.getMessage()))
                        + "). Use a name of letters, digits and hyphens.";
            }
        }
        if (names.isEmpty()) {
            boolean address = peer.hosts().stream().allMatch(ADDRESS.asMatchPredicate());
            return "has no subject alternative name, and "
                    + (address ? "a common name never matches the address " : "its common name is not the host name ")
                    + hosts + ". Have it issued with that as an alternative name.";
        }
        return "is for " + Text.some(names) + ", not for the host name " + hosts + "."
                + (dnsNames.stream().anyMatch(name -> name.startsWith("*.")) ? " A wildcard stands for one label." : "")
                + " Connect by a name that it has, or have it issued for this one.";
    }
}
