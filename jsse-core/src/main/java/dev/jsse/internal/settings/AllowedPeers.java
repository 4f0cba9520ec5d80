package dev.jsse.internal.settings;

import dev.jsse.internal.Certificates;
import dev.jsse.internal.HostName;
import dev.jsse.internal.Setting;
import java.net.URI;
import java.net.URISyntaxException;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.regex.Pattern;

/** The names of which a peer's certificate must carry one. With no names, any trusted peer is allowed. */
public record AllowedPeers(Setting setting, List<String> names) {

    private static final String SUBTREE = "/*";
    private static final Pattern DNS_NAME = Pattern.compile("[\\w-]+(\\.[\\w-]+)*\\.?");
    private static final Pattern URI_NAME = Pattern.compile("[a-zA-Z][a-zA-Z0-9+.-]*:[^*\\s]*[^*\\s/]/?\\*?");
    private static final Pattern DOT_SEGMENT =
            Pattern.compile("(^|/|%2f)(\\.|%2e){1,2}(/|%2f|$)", Pattern.CASE_INSENSITIVE);

    /** What has a URI's form but is none: a host with a port, an IPv6 address, or a name of another kind. */
    private static final Pattern NO_URI = Pattern.compile(
            "[^:]+:\\d+(/.*)?|\\p{XDigit}{1,4}:[\\p{XDigit}.]*:[\\p{XDigit}:.]*([%/].*)?"
                    + "|(IP|IPAddress|email|RID|DirName|otherName|UPN|CN|DN|SAN|URI):.*|DNS:(?!/).*",
            Pattern.CASE_INSENSITIVE);

    public AllowedPeers {
        names = names.stream().map(name -> checked(name, setting)).distinct().toList();
    }

    /** The name without the prefix that OpenSSL prints before it. */
    private static String checked(String written, Setting setting) {
        boolean dns = written.regionMatches(true, 0, "DNS:", 0, 4);
        boolean uri = written.regionMatches(true, 0, "URI:", 0, 4);
        String bare = dns || uri ? written.substring(4).strip() : written;
        if ((!uri && isDnsName(bare)) || (!dns && isUri(bare))) {
            return bare;
        }
        if (isUri(written)) {
            return written;
        }
        throw setting.error(
                "'" + written + "' is neither a DNS name nor a URI, so no certificate can match it.",
                "Write a whole name with no port, such as web.example.com or spiffe://example.com/web."
                        + " Addresses don't count, and the only wildcard is /* at the end of a URI.");
    }

    /** Whether an entry with this text would stand for that one name. */
    public static boolean isExactName(String name) {
        return isDnsName(name) || (isUri(name) && !name.endsWith(SUBTREE));
    }

    private static boolean isDnsName(String name) {
        return DNS_NAME.matcher(name).matches() && !new HostName(name).isAddress();
    }

    private static boolean isUri(String name) {
        try {
            // The JDK reads no certificate whose URI this class refuses.
            return URI_NAME.matcher(name).matches()
                    && (!name.endsWith("*") || name.endsWith(SUBTREE))
                    && !NO_URI.matcher(name).matches()
                    && new URI(name).toASCIIString().equals(name);
        } catch (URISyntaxException e) {
            return false;
        }
    }

    /** Whether a certificate with these names is allowed. */
    public boolean admit(X509Certificate certificate) {
        return admit(certificate, true);
    }

    /** As {@link #admit(X509Certificate)}, for a certificate whose DNS names may not count. */
    public boolean admit(X509Certificate certificate, boolean byDnsName) {
        if (names.isEmpty()) {
            return true;
        }
        List<HostName> dnsNames = byDnsName ? Certificates.hostNames(certificate) : List.of();
        List<String> uris = Certificates.uriNames(certificate);
        // A name counts only as its own kind: a CA's constraints on URIs don't reach a DNS name that looks like one.
        return names.stream()
                .anyMatch(allowed -> allowed.contains(":")
                        ? uris.stream().anyMatch(uri -> covers(allowed, uri))
                        : dnsNames.contains(new HostName(allowed)));
    }

    private static boolean covers(String allowed, String uri) {
        if (!allowed.endsWith(SUBTREE)) {
            return allowed.equals(uri);
        }
        String parent = allowed.substring(0, allowed.length() - 1);
        return uri.length() > parent.length()
                && uri.startsWith(parent)
                && !DOT_SEGMENT.matcher(uri.substring(parent.length())).find();
    }
}
