package dev.jsse.internal.handshake;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a client offered, by Java's names; a code that has none here is in hexadecimal.
 *
 * @param serverName as the client wrote it: escape it before it is shown
 * @param applicationProtocols likewise
 */
public record ClientHello(
        List<String> protocols,
        List<String> suites,
        List<String> groups,
        List<String> signatureSchemes,
        @Nullable String serverName,
        List<String> applicationProtocols) {

    private static final int RANDOM_BYTES = 32;
    private static final int SERVER_NAME = 0;
    private static final int SUPPORTED_GROUPS = 10;
    private static final int SIGNATURE_ALGORITHMS = 13;
    private static final int ALPN = 16;
    private static final int SUPPORTED_VERSIONS = 43;
    private static final int TLS_1_0 = 0x0301;
    private static final int TLS_1_2 = 0x0303;

    /** The hello in a client's first records. Null if it is not whole. */
    public static @Nullable ClientHello in(ByteBuffer records) {
        ReceivedBytes received = new ReceivedBytes();
        received.add(records, 0);
        return received.hello();
    }

    /** Reads a message's body. Null if it is malformed. */
    static @Nullable ClientHello read(ByteBuffer body) {
        try {
            return parse(body);
        } catch (BufferUnderflowException e) {
            return null;
        }
    }

    private static ClientHello parse(ByteBuffer body) {
        List<String> protocols = upTo(number(body));
        take(body, RANDOM_BYTES);
        shortVector(body); // The session's id.
        List<String> suites = names(vector(body), IanaNames::suite).stream()
                .filter(suite -> !suite.endsWith("_SCSV"))
                .toList();
        shortVector(body); // Methods of compression.

        List<String> groups = List.of();
        List<String> schemes = List.of();
        List<String> applicationProtocols = List.of();
        String serverName = null;
        ByteBuffer extensions = body.hasRemaining() ? vector(body) : body;
        while (extensions.hasRemaining()) {
            int type = number(extensions);
            ByteBuffer data = vector(extensions);
            switch (type) {
                case SERVER_NAME -> serverName = hostName(vector(data));
                case SUPPORTED_GROUPS -> groups = names(vector(data), IanaNames::group);
                case SIGNATURE_ALGORITHMS -> schemes = names(vector(data), IanaNames::signatureScheme);
                case ALPN -> applicationProtocols = texts(vector(data));
                case SUPPORTED_VERSIONS -> protocols = names(shortVector(data), IanaNames::protocol);
                default -> {}
            }
        }
        return new ClientHello(protocols, suites, groups, schemes, serverName, applicationProtocols);
    }

    /** A client that lists no versions names its newest, and a server may answer with an older one. */
    private static List<String> upTo(int newest) {
        int first = Math.min(newest, TLS_1_2);
        return IntStream.iterate(first, version -> version == first || version >= TLS_1_0, version -> version - 1)
                .mapToObj(IanaNames::protocol)
                .toList();
    }

    private static @Nullable String hostName(ByteBuffer names) {
        return names.get() == 0 ? text(vector(names)) : null;
    }

    private static List<String> names(ByteBuffer codes, IntFunction<String> naming) {
        List<String> names = new ArrayList<>();
        while (codes.hasRemaining()) {
            int code = number(codes);
            // Clients add these meaningless codes to keep servers tolerant (RFC 8701).
            if ((code & 0x0f0f) != 0x0a0a || code >> 8 != (code & 0xff)) {
                names.add(naming.apply(code));
            }
        }
        return List.copyOf(names);
    }

    private static List<String> texts(ByteBuffer list) {
        List<String> texts = new ArrayList<>();
        while (list.hasRemaining()) {
            texts.add(text(shortVector(list)));
        }
        return List.copyOf(texts);
    }

    private static String text(ByteBuffer bytes) {
        return StandardCharsets.ISO_8859_1.decode(bytes).toString();
    }

    private static ByteBuffer shortVector(ByteBuffer from) {
        return take(from, Byte.toUnsignedInt(from.get()));
    }

    private static ByteBuffer vector(ByteBuffer from) {
        return take(from, number(from));
    }

    private static int number(ByteBuffer from) {
        return Short.toUnsignedInt(from.getShort());
    }

    private static ByteBuffer take(ByteBuffer from, int count) {
        if (count > from.remaining()) {
            throw new BufferUnderflowException();
        }
        ByteBuffer part = from.slice(from.position(), count);
        from.position(from.position() + count);
        return part;
    }
}
