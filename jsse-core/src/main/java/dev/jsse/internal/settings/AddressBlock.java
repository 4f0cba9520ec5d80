package dev.jsse.internal.settings;

import java.math.BigInteger;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A CIDR block. One address is a block whose prefix is all of it.
 *
 * @param width 32 for IPv4, and 128 for IPv6
 */
record AddressBlock(BigInteger first, int width, int prefixLength) {

    private static final String OCTET = "(25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)";
    private static final Pattern IPV4 = Pattern.compile(OCTET + "(\\." + OCTET + "){3}");
    private static final Pattern IPV6 = Pattern.compile("[0-9a-f]*:[0-9a-f:.]+");
    private static final Pattern BRACKETS_AND_ZONE = Pattern.compile("^\\[|(%.*|\\])$");

    /** Null unless the lower-case text is a literal address. The JDK looks up none of the forms that get through. */
    static @Nullable AddressBlock ofLiteral(String text) {
        String bare = BRACKETS_AND_ZONE.matcher(text).replaceAll("");
        boolean six = IPV6.matcher(bare).matches();
        if (!six && !IPV4.matcher(text).matches()) {
            return null;
        }
        try {
            byte[] bytes = InetAddress.getByName(six ? "[" + bare + "]" : text).getAddress();
            return new AddressBlock(new BigInteger(1, bytes), bytes.length * Byte.SIZE, bytes.length * Byte.SIZE);
        } catch (UnknownHostException malformed) {
            return null;
        }
    }

    /** The block with this shorter prefix that holds it. */
    AddressBlock widenedTo(int length) {
        return new AddressBlock(first.shiftRight(width - length).shiftLeft(width - length), width, length);
    }
}
