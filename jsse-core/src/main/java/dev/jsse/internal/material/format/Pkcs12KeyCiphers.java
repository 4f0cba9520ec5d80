package dev.jsse.internal.material.format;

import dev.jsse.internal.Der;
import java.util.List;
import java.util.stream.Stream;

/** Reads from a PKCS#12 file, without a password, how its private keys are encrypted. */
final class Pkcs12KeyCiphers {

    private static final int OID = 0x06;
    private static final String DATA = "2a864886f70d010701";
    private static final String SHROUDED_KEY = "2a864886f70d010c0a0102";

    private Pkcs12KeyCiphers() {}

    /** Whether all of so many keys are in sight and use the same algorithms, so that one can be tried for all. */
    static boolean areUniform(byte[] file, int keys) {
        try {
            List<List<String>> schemes = itemsOf(Der.read(file).child(1))
                    .filter(safe -> safe.child(0).hex().equals(DATA))
                    .flatMap(Pkcs12KeyCiphers::itemsOf)
                    .filter(bag -> bag.child(0).hex().equals(SHROUDED_KEY))
                    .map(bag -> oids(bag.child(1).child(0).child(0), 0).toList())
                    .toList();
            return schemes.size() == keys && schemes.stream().distinct().count() == 1;
        } catch (IllegalArgumentException notDer) {
            return false;
        }
    }

    /** The items of the sequence that a ContentInfo of type data wraps. */
    private static Stream<Der> itemsOf(Der contentInfo) {
        return Der.read(contentInfo.child(1).child(0).content()).children().stream();
    }

    /** PBES2 has its deepest identifier, that of the HMAC, five levels down. */
    private static Stream<String> oids(Der value, int depth) {
        if (value.tag() == Der.SEQUENCE && depth < 5) {
            return value.children().stream().flatMap(child -> oids(child, depth + 1));
        }
        return value.tag() == OID ? Stream.of(value.hex()) : Stream.empty();
    }
}
