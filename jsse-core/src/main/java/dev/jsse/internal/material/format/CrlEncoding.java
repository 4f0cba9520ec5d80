package dev.jsse.internal.material.format;

import dev.jsse.internal.Der;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.math.BigInteger;
import java.security.Provider;
import java.security.Security;
import java.security.cert.CRLException;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509CRL;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;
import javax.security.auth.x500.X500Principal;
import org.jspecify.annotations.Nullable;

/**
 * The bytes of a CRL, with its entries in compressed blocks. Only tags and lengths are read here. The JDK has no
 * streaming parser, so it is given each block as a small CRL. Every byte is kept, because the key that verifies the
 * signature may come later, from a peer.
 */
final class CrlEncoding {

    /** Large enough to compress well, and small enough to parse during a handshake. */
    private static final int BLOCK_BYTES = 8 * 1024;

    static final int UTC_TIME = 0x17;
    private static final int GENERALIZED_TIME = 0x18;
    private static final int EXTENSIONS = 0xa0;

    /** The tag and the length of a value, and their bytes. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Prefix(int tag, int length, byte[] bytes) {

        long size() {
            return (long) bytes.length + length;
        }
    }

    private final Prefix signed;

    /** The version if there is one, the algorithm and the issuer. */
    private final List<byte[]> names;

    private final List<byte[]> dates = new ArrayList<>();
    private final List<byte[]> blocks = new ArrayList<>();
    private byte[] entriesPrefix = new byte[0];
    private byte[] extensions = new byte[0];
    private byte[] signature = new byte[0];

    private CrlEncoding(Prefix signed, List<byte[]> names) {
        this.signed = signed;
        this.names = names;
    }

    /** Returns null if the input does not start as a CRL in DER does, up to its first date. */
    static @Nullable CrlEncoding read(InputStream in) throws IOException {
        Prefix whole;
        Prefix signed;
        Prefix field;
        List<byte[]> names = new ArrayList<>();
        try {
            whole = prefix(in);
            signed = prefix(in);
            for (field = prefix(in); !isDate(field) && names.size() < 3; field = prefix(in)) {
                names.add(value(field, in));
            }
        } catch (IOException e) {
            return null;
        }
        if (whole.tag() != Der.SEQUENCE || signed.tag() != Der.SEQUENCE || names.size() < 2 || !isDate(field)) {
            return null;
        }
        CrlEncoding crl = new CrlEncoding(signed, names);
        crl.readFrom(field, in);
        crl.signature = bytes(in, whole.length() - signed.size());
        return crl;
    }

    private void readFrom(Prefix firstDate, InputStream in) throws IOException {
        long left = signed.length() - join(names.stream()).length - firstDate.size();
        dates.add(value(firstDate, in));
        while (left > 0) {
            Prefix field = prefix(in);
            left -= field.size();
            if (isDate(field) && dates.size() == 1 && entriesPrefix.length == 0) {
                dates.add(value(field, in));
            } else if (field.tag() == Der.SEQUENCE && entriesPrefix.length == 0) {
                entriesPrefix = field.bytes();
                readEntries(field.length(), in);
            } else {
                require(field.tag() == EXTENSIONS && left == 0);
                extensions = value(field, in);
            }
        }
        require(left == 0);
    }

    private void readEntries(int length, InputStream in) throws IOException {
        ByteArrayOutputStream block = new ByteArrayOutputStream();
        long left = length;
        while (left > 0) {
            Prefix entry = prefix(in);
            left -= entry.size();
            block.writeBytes(entry.bytes());
            block.writeBytes(bytes(in, entry.length()));
            if (block.size() >= BLOCK_BYTES || left == 0) {
                ByteArrayOutputStream compressed = new ByteArrayOutputStream();
                try (OutputStream out = new DeflaterOutputStream(compressed)) {
                    block.writeTo(out);
                }
                blocks.add(compressed.toByteArray());
                block.reset();
            }
        }
        require(left == 0);
    }

    int blockCount() {
        return blocks.size();
    }

    boolean hasEntriesOf(CrlEncoding other) {
        return Arrays.deepEquals(blocks.toArray(), other.blocks.toArray());
    }

    X509CRL parseHeader() throws CRLException {
        return parse(names.get(names.size() - 1), new byte[0]);
    }

    /** A CRL of this issuer, with the entries of one block and then the given ones. Its signature is void. */
    X509CRL parseBlock(int block, X500Principal issuer, byte[] moreEntries) throws CRLException {
        return parse(issuer.getEncoded(), sequence(Stream.of(inflate(blocks.get(block)), moreEntries)));
    }

    X509CRL parseWhole() {
        try {
            return parse(whole());
        } catch (CRLException e) {
            throw new IllegalStateException("Each part of this CRL has been parsed before", e);
        }
    }

    /** In pieces, each of which is inflated when its turn comes. */
    Stream<byte[]> signedPart() {
        byte[] start = join(Stream.of(signed.bytes(), join(names.stream()), join(dates.stream()), entriesPrefix));
        return Stream.concat(
                Stream.concat(Stream.of(start), blocks.stream().map(CrlEncoding::inflate)), Stream.of(extensions));
    }

    byte[] whole() {
        return sequence(Stream.concat(signedPart(), Stream.of(signature)));
    }

    static byte[] join(Stream<byte[]> pieces) {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        pieces.forEachOrdered(all::writeBytes);
        return all.toByteArray();
    }

    private X509CRL parse(byte[] issuer, byte[] entries) throws CRLException {
        byte[] beforeIssuer = join(names.stream().limit(names.size() - 1L));
        byte[] fields = sequence(Stream.of(beforeIssuer, issuer, join(dates.stream()), entries, extensions));
        return parse(sequence(Stream.of(fields, signature)));
    }

    /** With the JDK's parser, whichever provider comes first: others overlook the entries for other CAs. */
    private static X509CRL parse(byte[] der) throws CRLException {
        if (BinaryFormat.hasExcessiveNesting(der)) {
            throw new CRLException("Nested too deeply");
        }
        try {
            Provider jdk = Security.getProvider("SUN");
            CertificateFactory factory = jdk == null
                    ? CertificateFactory.getInstance("X.509")
                    : CertificateFactory.getInstance("X.509", jdk);
            // Unlike generateCRL, this leaves nothing in the JDK's cache.
            return (X509CRL) factory.generateCRLs(new ByteArrayInputStream(der))
                    .iterator()
                    .next();
        } catch (CertificateException e) {
            throw new CRLException(e);
        }
    }

    private static byte[] sequence(Stream<byte[]> content) {
        return Der.of(Der.SEQUENCE, join(content)).encoded();
    }

    private static byte[] inflate(byte[] block) {
        try (InputStream in = new InflaterInputStream(new ByteArrayInputStream(block))) {
            return in.readAllBytes();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static boolean isDate(Prefix field) {
        return field.tag() == UTC_TIME || field.tag() == GENERALIZED_TIME;
    }

    private static Prefix prefix(InputStream in) throws IOException {
        byte[] start = bytes(in, 2);
        if (start[1] >= 0) {
            return new Prefix(start[0] & 0xff, start[1], start);
        }
        int octets = start[1] & 0x7f;
        require(octets >= 1 && octets <= Integer.BYTES);
        byte[] digits = bytes(in, octets);
        int length = new BigInteger(1, digits).intValue();
        require(length >= 0);
        return new Prefix(start[0] & 0xff, length, join(Stream.of(start, digits)));
    }

    private static byte[] value(Prefix prefix, InputStream in) throws IOException {
        return join(Stream.of(prefix.bytes(), bytes(in, prefix.length())));
    }

    private static byte[] bytes(InputStream in, long count) throws IOException {
        require(count >= 0);
        byte[] bytes = in.readNBytes((int) count);
        if (bytes.length < count) {
            throw new EOFException();
        }
        return bytes;
    }

    private static void require(boolean wellFormed) throws IOException {
        if (!wellFormed) {
            throw new IOException("Malformed DER");
        }
    }
}
