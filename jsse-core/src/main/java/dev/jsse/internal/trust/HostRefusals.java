package dev.jsse.internal.trust;

import dev.jsse.PeerRefusedException;
import dev.jsse.PeerRefusedException.Reason;
import dev.jsse.internal.Certificates;
import dev.jsse.internal.HostName;
import dev.jsse.internal.Setting;
import dev.jsse.internal.Text;
import dev.jsse.internal.settings.AllowedPeers;
import dev.jsse.internal.settings.ContextSettings;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Says why a certificate does not match a host, above all where it seems to. */
final class HostRefusals {

    /** The JDK marks a wrong host name by nothing but the text. A miss here changes the message, not the verdict. */
    private static final Pattern WRONG_HOST =
            Pattern.compile("No name matching|No subject alternative|Hostname or IP address|Illegal given domain name");

    private HostRefusals() {}

    static boolean isAboutHost(CertificateException failure) {
        return WRONG_HOST.matcher(String.valueOf(failure.getMessage())).lookingAt();
    }

    static PeerRefusedException explain(Peer peer, CertificateException failure) {
        return peer.refusal(Reason.HOST_NAME, why(peer, failure), failure);
    }

    static PeerRefusedException noHost(Peer peer, ContextSettings settings) {
        Setting client = settings.setting().child("clientParameters");
        return peer.refusal(
                Reason.HOST_NAME,
                "can't be checked against a host name, because the connection was made without one. Pass the host, as"
                        + " in createSSLEngine(host, port) or Netty's newHandler(allocator, host, port). Or identify"
                        + " the server by " + client.child("sniHostNames") + ", " + client.child("allowedPeers")
                        + " or " + settings.trust().setting().child("pins") + ".",
                null);
    }

    static PeerRefusedException federated(Peer peer, ContextSettings settings) {
        return peer.refusal(
                Reason.HOST_NAME,
                "is from a federated trust domain, which can't vouch for a host name. List its ID, "
                        + Text.some(Certificates.uriNames(peer.leaf())) + ", in "
                        + settings.client().allowedPeers().setting() + ", on a context whose "
                        + settings.setting().spell("hostnameVerification")
                        + " is false. With SPIFFE on, that is the default if only SPIFFE IDs are listed.",
                null);
    }

    /** Adds the settings that would accept this certificate, for a user who can't have another one issued. */
    static PeerRefusedException withAdvice(PeerRefusedException refusal, Peer peer, ContextSettings settings) {
        return new PeerRefusedException(
                Reason.HOST_NAME,
                refusal.getMessage() + " If you know that this is the right server, give its client a context of its"
                        + " own, and there set " + acceptingSettings(peer.leaf(), settings.setting()) + ".",
                refusal.getCause());
    }

    private static String acceptingSettings(X509Certificate leaf, Setting context) {
        Setting root = new Setting("", context.dashed());
        Setting client = root.child("clientParameters");
        for (HostName name : Certificates.hostNames(leaf)) {
            HostName sent = name.isWildcard() ? new HostName("any" + name.text().substring(1)) : name;
            // Conscrypt sends no name without a dot.
            if (sent.isServerName() && sent.text().contains(".")) {
                return client.child("sniHostNames") + "=" + sent;
            }
        }
        return client.child("hostnameVerification") + "=false and "
                + Stream.concat(Certificates.uriNames(leaf).stream(), Certificates.dnsNames(leaf).stream())
                        .filter(AllowedPeers::isExactName)
                        .findFirst()
                        .map(name -> client.child("allowedPeers") + "=" + Text.printable(name))
                        .orElseGet(() -> root.child("trustManagers").child("pins") + "=" + Certificates.pin(leaf));
    }

    private static String why(Peer peer, CertificateException failure) {
        List<String> names = Certificates.allNames(peer.leaf());
        List<HostName> dnsNames = Certificates.hostNames(peer.leaf());
        String hosts = Text.some(peer.hosts());
        for (String host : peer.hosts()) {
            HostName name = new HostName(host);
            boolean listed = dnsNames.contains(name);
            if (host.contains("_")) {
                return "can't match the host name " + hosts + ": Java matches no name that has an underscore."
                        + " Give the server a name without one, in DNS and in its certificate.";
            }
            if (listed && name.isAddress()) {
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
            boolean address = peer.hosts().stream().map(HostName::new).allMatch(HostName::isAddress);
            return "has no subject alternative name, and "
                    + (address ? "a common name never matches the address " : "its common name is not the host name ")
                    + hosts + ". Have it issued with that as an alternative name.";
        }
        return "is for " + Text.some(names) + ", not for the host name " + hosts + "."
                + (dnsNames.stream().anyMatch(HostName::isWildcard) ? " A wildcard stands for one label." : "")
                + " Connect by a name that it has, or have it issued for this one.";
    }
}
