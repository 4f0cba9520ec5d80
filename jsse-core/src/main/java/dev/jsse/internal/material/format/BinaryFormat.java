package dev.jsse.internal.material.format;

import java.util.HexFormat;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What binary content is, going by its first bytes as {@code file} does. The parsers have the last word. */
enum BinaryFormat {
    JKS("feedfeed"),
    JCEKS("cececece"),
    PKCS12("<020103<06092a864886f70d0107"),
    /** Bouncy Castle's store starts with the PBES2 scheme that encrypts it. */
    BCFKS("<<<06092a864886f70d01050d"),
    PKCS7("<06092a864886f70d010702"),
    ENCRYPTED_KEY("<<06..2a864886f70d01(05|0c)"),
    /** PKCS#8, PKCS#1 and SEC1 all start with a version of 0 or 1. */
    PLAIN_KEY("<02010[01](<06|02|04)"),
    PUBLIC_KEY("<(<06|028[12])"),
    /** A certificate, a CRL or a signing request. */
    SIGNED("<<(a003|02|<06)"),
    OTHER_DER("308[0-4]"),
    /** Text, or nothing that is known. */
    NONE("");

    private static final int HEADER_BYTES = 40;
    private static final int MAX_DEPTH = 1000;

    private final Pattern start;

    BinaryFormat(String pattern) {
        this.start = compile(pattern);
    }

    /** In the pattern, which is over hex digits, {@code <} stands for the start of a sequence. */
    private static Pattern compile(String pattern) {
        return Pattern.compile(pattern.replace("<", "30(?:[0-7].|80|81..|82.{4}|83.{6}|84.{8})"));
    }

    static BinaryFormat of(byte[] bytes) {
        String head = HexFormat.of().formatHex(bytes, 0, Math.min(HEADER_BYTES, bytes.length));
        return Stream.of(values())
                .filter(format -> format.start.matcher(head).lookingAt())
                .findFirst()
                .orElse(NONE);
    }

    /** Whether sequences open one inside another, far deeper than in any material. */
    static boolean startsDeeplyNested(byte[] bytes) {
        String head = HexFormat.of().formatHex(bytes, 0, Math.min(4 * HEADER_BYTES, bytes.length));
        return compile("(?:<){20}").matcher(head).lookingAt();
    }

    boolean isStore() {
        return this == JKS || this == JCEKS || this == PKCS12 || this == BCFKS;
    }

    /**
     * Whether the opening of a value of indefinite length is far more frequent than chance would make it. The JDK
     * has no limit on their nesting, and would spend its stack or heap on them.
     */
    static boolean hasExcessiveNesting(byte[] bytes) {
        int openings = 0;
        for (int i = 1; i < bytes.length; i++) {
            if (bytes[i] == (byte) 0x80 && (bytes[i - 1] & 0x20) != 0) {
                openings++;
            }
        }
        return openings > MAX_DEPTH + bytes.length / 128;
    }
}
