package dev.jsse.internal;

import java.net.IDN;
import java.util.Locale;
import java.util.regex.Pattern;
import javax.net.ssl.SNIHostName;
import org.jspecify.annotations.Nullable;

/**
 * A host name, a wildcard or an address. All spellings of one name are equal.
 *
 * @param text in lower-case ASCII, without a final dot
 */
public record HostName(String text) {

    private static final String WILDCARD = "*.";
    private static final Pattern ADDRESS = Pattern.compile("[\\d.]+|.*:.*");

    public HostName {
        String ascii = toAscii(text).toLowerCase(Locale.ROOT);
        text = ascii.endsWith(".") ? ascii.substring(0, ascii.length() - 1) : ascii;
    }

    /** Whether this has the form of an IPv4 or IPv6 address. No DNS name has a colon, or only digits. */
    public boolean isAddress() {
        return ADDRESS.matcher(text).matches();
    }

    /** Whether TLS can carry this as a server name (SNI). Java matches no other name against a certificate. */
    public boolean isServerName() {
        try {
            return !isAddress() && new SNIHostName(text).getAsciiName().equals(text);
        } catch (IllegalArgumentException e) {
            return false;
        }
    }

    public boolean isWildcard() {
        return text.startsWith(WILDCARD);
    }

    /** The wildcard that covers this name, by standing for its first label. Null if it has only one label. */
    public @Nullable HostName wildcard() {
        int dot = text.indexOf('.');
        return dot > 0 ? new HostName(WILDCARD + text.substring(dot + 1)) : null;
    }

    /** Whether a certificate with this name is for that host. */
    public boolean covers(HostName host) {
        return equals(host) || equals(host.wildcard());
    }

    /** As in name constraints: a domain with a leading dot stands for the names below it, and an empty one for all. */
    public boolean isWithin(HostName domain) {
        return domain.text.isEmpty()
                || equals(domain)
                || text.endsWith(domain.text.startsWith(".") ? domain.text : "." + domain.text);
    }

    // Written out, because linking a record's own equals and hashCode would slow start-up.

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof HostName name && text.equals(name.text);
    }

    @Override
    public int hashCode() {
        return text.hashCode();
    }

    @Override
    public String toString() {
        return text;
    }

    /** Most names are ASCII already, and IDN's tables are slow to load. */
    private static String toAscii(String name) {
        try {
            return name.chars().allMatch(c -> c < 0x80) ? name : IDN.toASCII(name, IDN.ALLOW_UNASSIGNED);
        } catch (IllegalArgumentException noHostName) {
            return name;
        }
    }
}
