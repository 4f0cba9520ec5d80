package dev.jsse.internal;

import java.io.ByteArrayOutputStream;
import java.math.BigInteger;
import java.security.cert.X509Extension;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One DER value, for the few fields that the JDK has no getter for. Bouncy Castle is not used here, because a handshake
 * must work without it. Anything malformed is an {@link IllegalArgumentException}.
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Der(int tag, byte[] content) {

    public static final int INTEGER = 0x02;
    public static final int OCTETS = 0x04;
    public static final int SEQUENCE = 0x30;
    public static final int SET = 0x31;

    private static final int CONSTRUCTED = 0x20;
    private static final int CONTEXT = 0x80;

    public static Der read(byte[] encoded) {
        return new Der(SEQUENCE, encoded).child(0);
    }

    public static @Nullable Der extension(X509Extension owner, String oid) {
        byte[] wrapped = owner.getExtensionValue(oid);
        return wrapped == null ? null : read(read(wrapped).content);
    }

    public static Der of(int tag, byte[] content) {
        return new Der(tag, content);
    }

    public static Der of(int tag, List<Der> children) {
        ByteArrayOutputStream content = new ByteArrayOutputStream();
        children.forEach(child -> content.writeBytes(child.encoded()));
        return new Der(tag, content.toByteArray());
    }

    public static Der sequence(Der... children) {
        return of(SEQUENCE, List.of(children));
    }

    /** Whether this is tagged {@code [number]}. */
    public boolean is(int number) {
        return (tag & ~CONSTRUCTED) == (CONTEXT | number);
    }

    public BigInteger integer() {
        return new BigInteger(content);
    }

    public String hex() {
        return HexFormat.of().formatHex(content);
    }

    public Der child(int index) {
        List<Der> children = children();
        require(index < children.size());
        return children.get(index);
    }

    /** The child that is tagged {@code [number]}. */
    public @Nullable Der field(int number) {
        return children().stream().filter(child -> child.is(number)).findFirst().orElse(null);
    }

    public List<Der> children() {
        List<Der> children = new ArrayList<>();
        int at = 0;
        while (at < content.length) {
            require(at + 2 <= content.length);
            int childTag = content[at++] & 0xff;
            int length = content[at++] & 0xff;
            if (length >= 0x80) {
                int octets = length - 0x80;
                require(octets >= 1 && octets <= 3 && at + octets <= content.length);
                length = new BigInteger(1, content, at, octets).intValue();
                at += octets;
            }
            require(length <= content.length - at);
            children.add(new Der(childTag, Arrays.copyOfRange(content, at, at + length)));
            at += length;
        }
        return children;
    }

    public byte[] encoded() {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.write(tag);
        if (content.length < 0x80) {
            out.write(content.length);
        } else {
            int octets = Integer.BYTES - Integer.numberOfLeadingZeros(content.length) / Byte.SIZE;
            out.write(0x80 + octets);
            for (int i = octets - 1; i >= 0; i--) {
                out.write(content.length >> (i * Byte.SIZE));
            }
        }
        out.writeBytes(content);
        return out.toByteArray();
    }

    private static void require(boolean wellFormed) {
        if (!wellFormed) {
            throw new IllegalArgumentException("Malformed DER");
        }
    }
}
