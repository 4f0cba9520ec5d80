package dev.jsse.internal.settings;

import dev.jsse.internal.IpAddresses;
import java.math.BigInteger;
import java.net.InetAddress;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A CIDR block. One address is a block whose prefix is all of it.
 *
 * @param width 32 for IPv4, and 128 for IPv6
 */
record AddressBlock(BigInteger first, int width, int prefixLength) {

    private static final Pattern BRACKETS_AND_ZONE = Pattern.compile("^\\[|(%.*|\\])$");

    /** Null unless the lower-case text is a literal address. */
    static @Nullable AddressBlock ofLiteral(String text) {
        return IpAddresses.parse(
                        text.contains(":") ? BRACKETS_AND_ZONE.matcher(text).replaceAll("") : text)
                .map(InetAddress::getAddress)
                .map(bytes ->
                        new AddressBlock(new BigInteger(1, bytes), bytes.length * Byte.SIZE, bytes.length * Byte.SIZE))
                .orElse(null);
    }

    /** The block with this shorter prefix that holds it. */
    AddressBlock widenedTo(int length) {
        return new AddressBlock(first.shiftRight(width - length).shiftLeft(width - length), width, length);
    }
}
