package dev.jsse.internal;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Converts between the spellings of an IP address. Nothing here looks a name up. */
public final class IpAddresses {

    private static final String OCTET = "(25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)";
    private static final Pattern V4 = Pattern.compile(OCTET + "(\\." + OCTET + "){3}");
    private static final Pattern V6 = Pattern.compile("[\\p{XDigit}]{0,4}:[\\p{XDigit}:.]{1,44}");
    private static final Pattern ZERO_GROUPS = Pattern.compile("(^|:)0(:0)+(:|$)");
    private static final String V4_ZONE = ".in-addr.arpa";
    private static final String V6_ZONE = ".ip6.arpa";

    private IpAddresses() {}

    /** The address in the form of RFC 5952, which CAs require. Empty if the text is no address. */
    public static Optional<String> canonical(String text) {
        return parse(text)
                .map(InetAddress::getHostAddress)
                .map(full -> ZERO_GROUPS
                        .matcher(full)
                        .results()
                        .max(Comparator.comparingInt(
                                run -> run.group().replace(":", "").length()))
                        .map(run -> full.substring(0, run.start()) + "::" + full.substring(run.end()))
                        .orElse(full));
    }

    /** The name of a canonical address under {@code in-addr.arpa} or {@code ip6.arpa}. Other text stays as it is. */
    public static String toReverseName(String text) {
        if (V4.matcher(text).matches()) {
            return reverseLabels(text) + V4_ZONE;
        }
        return parse(text)
                .map(address -> HexFormat.of().formatHex(address.getAddress()))
                .map(digits -> reverseLabels(digits.replaceAll("\\B", ".")) + V6_ZONE)
                .orElse(text);
    }

    /** The inverse of {@link #toReverseName}. */
    public static String fromReverseName(String name) {
        if (name.endsWith(V4_ZONE)) {
            return canonical(reverseLabels(name.replace(V4_ZONE, ""))).orElse(name);
        }
        if (name.endsWith(V6_ZONE)) {
            String digits = reverseLabels(name.replace(V6_ZONE, "")).replace(".", "");
            return canonical(digits.replaceAll("(.{4})(?=.)", "$1:")).orElse(name);
        }
        return name;
    }

    /** Empty if the text is no address. */
    public static Optional<InetAddress> parse(String text) {
        try {
            // The JDK takes each of these forms as a literal or not at all.
            String literal = V6.matcher(text).matches()
                    ? "[" + text + "]"
                    : V4.matcher(text).matches() ? text : null;
            return literal == null ? Optional.empty() : Optional.of(InetAddress.getByName(literal));
        } catch (UnknownHostException e) {
            return Optional.empty();
        }
    }

    private static String reverseLabels(String name) {
        List<String> labels = Arrays.asList(name.split("\\.", -1));
        Collections.reverse(labels);
        return String.join(".", labels);
    }
}
