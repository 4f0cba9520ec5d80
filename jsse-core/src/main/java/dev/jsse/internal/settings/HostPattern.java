package dev.jsse.internal.settings;

import dev.jsse.internal.HostName;
import dev.jsse.internal.Setting;
import dev.jsse.internal.Text;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One entry of {@code hosts}. All spellings of an entry have the same key and port.
 *
 * @param setting the list that it stands in
 * @param text the entry as it was written
 * @param key {@code *}, a name, {@code *.} and a suffix, or an {@link AddressBlock}
 * @param port {@link #ANY_PORT} if it has none
 */
public record HostPattern(Setting setting, String text, Object key, int port) {

    public static final int ANY_PORT = -1;

    static final String ANY_HOST = "*";

    /** The first two forms of the host are IPv6. Without brackets, only a prefix length sets its port apart. */
    private static final Pattern ENTRY = Pattern.compile(
            "(?<host>\\[[^\\]]*\\]|[^:/]*:[^:/]*:[^/]*|[^:/]+)(?:/(?<bits>\\d{1,3}))?(?::(?<port>\\d{1,5}))?");

    /** Unlike a server name, a destination may have underscores, as those of containers do. */
    private static final Pattern NAME = Pattern.compile("(\\*\\.)?[\\w-]{1,63}(\\.[\\w-]{1,63}){0,126}");

    private static final int LAST_PORT = 65535;

    public static HostPattern parse(Setting setting, String text) {
        Matcher entry = ENTRY.matcher(text);
        if (!entry.matches()) {
            throw malformed(setting, text);
        }
        int port = entry.group("port") == null ? ANY_PORT : Integer.parseInt(entry.group("port"));
        if (port == 0 || port > LAST_PORT) {
            throw setting.error(quote(text) + " has no usable port.", "Write a port from 1 to 65535, or none.");
        }
        HostName host = new HostName(entry.group("host"));
        String bits = entry.group("bits");
        if (!host.isAddress()) {
            // As written, because "*." is most often a suffix whose variable was empty.
            if (bits != null
                    || !(entry.group("host").equals(ANY_HOST)
                            || NAME.matcher(host.text()).matches())) {
                throw malformed(setting, text);
            }
            return new HostPattern(setting, text, host.text(), port);
        }
        AddressBlock address = AddressBlock.ofLiteral(host.text());
        if (address == null || (bits != null && Integer.parseInt(bits) > address.prefixLength())) {
            throw malformed(setting, text);
        }
        AddressBlock block = bits == null ? address : address.widenedTo(Integer.parseInt(bits));
        if (!block.first().equals(address.first())) {
            throw setting.error(
                    quote(text) + " has bits set beyond its prefix, so it may mean one address or a whole block.",
                    "Write the block's first address, as in 10.0.0.0/8, or the address alone.");
        }
        return new HostPattern(setting, text, block, port);
    }

    private static RuntimeException malformed(Setting setting, String text) {
        // A URL may hold a password.
        return setting.error(
                (text.contains("@") ? "An entry with '@'" : quote(text)) + " is not a destination.",
                "Write a name (api.example.com), a suffix (*.example.com), an address, a CIDR block (10.0.0.0/8) or *,"
                        + " with an optional :port and no scheme or path.");
    }

    private static String quote(String text) {
        return "'" + Text.printable(text) + "'";
    }

    @Override
    public String toString() {
        return text;
    }
}
