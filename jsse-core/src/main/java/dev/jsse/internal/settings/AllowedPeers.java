package dev.jsse.internal.settings;

import dev.jsse.internal.Certificates;
import dev.jsse.internal.Setting;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** The names of which a peer's certificate must carry one. With no names, any trusted peer is allowed. */
public record AllowedPeers(Setting setting, List<String> names) {

    private static final String SUBTREE = "/*";
    private static final Pattern DNS_NAME = Pattern.compile("[\\w-]+(\\.[\\w-]+)*");
    private static final Pattern IP_ADDRESS = Pattern.compile("[\\d.]+");
    private static final Pattern URI_NAME = Pattern.compile("[a-zA-Z][a-zA-Z0-9+.-]*:[^*\\s]*[^*\\s/]/?\\*?");
    private static final Pattern DOT_SEGMENT =
            Pattern.compile("(^|/|%2f)(\\.|%2e){1,2}(/|%2f|$)", Pattern.CASE_INSENSITIVE);

    public AllowedPeers {
        for (String name : names) {
            boolean dns = DNS_NAME.matcher(name).matches()
                    && !IP_ADDRESS.matcher(name).matches();
            boolean uri = URI_NAME.matcher(name).matches() && (!name.endsWith("*") || name.endsWith(SUBTREE));
            if (!dns && !uri) {
                throw setting.error(
                        "'" + name + "' is neither a DNS name nor a URI.",
                        "Write a whole name, such as web.example.com or spiffe://example.com/web."
                                + " The only wildcard is /* at the end of a URI.");
            }
        }
    }

    /** Whether a certificate with these names is allowed. */
    public boolean admit(X509Certificate certificate) {
        if (names.isEmpty()) {
            return true;
        }
        List<String> dnsNames = Certificates.dnsNames(certificate);
        List<String> uris = Certificates.uriNames(certificate);
        // A name counts only as its own kind: a CA's constraints on URIs don't reach a DNS name that looks like one.
        return names.stream()
                .anyMatch(allowed -> allowed.contains(":")
                        ? uris.stream().anyMatch(uri -> covers(allowed, uri))
                        : dnsNames.contains(allowed.toLowerCase(Locale.ROOT)));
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
