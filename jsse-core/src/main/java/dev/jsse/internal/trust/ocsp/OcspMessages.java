package dev.jsse.internal.trust.ocsp;

import dev.jsse.internal.Der;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;

/** As much of OCSP (RFC 6960) as it takes to ask, and to tell how long an answer lasts. It verifies nothing. */
final class OcspMessages {

    private static final String ACCESS = "1.3.6.1.5.5.7.1.1";
    private static final String OCSP_METHOD = "2b06010505073001";
    private static final int URI_NAME = 6;
    private static final int MAX_RESPONDERS = 8;

    /** The only hash by which the JDK finds a certificate in an answer. It is a name here, and protects nothing. */
    private static final String SHA_1 = "300906052b0e03021a0500";

    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("uuuuMMddHHmmss", Locale.ROOT);

    private OcspMessages() {}

    /** The responders that a certificate names, in its order. */
    static List<String> responders(X509Certificate certificate) {
        try {
            Der access = Der.extension(certificate, ACCESS);
            return (access == null ? List.<Der>of() : access.children())
                    .stream()
                            .filter(entry -> entry.child(0).hex().equals(OCSP_METHOD)
                                    && entry.child(1).is(URI_NAME))
                            .map(entry -> new String(entry.child(1).content(), StandardCharsets.ISO_8859_1))
                            .distinct()
                            .limit(MAX_RESPONDERS)
                            .toList();
        } catch (IllegalArgumentException e) {
            return List.of();
        }
    }

    static byte[] request(X509Certificate certificate, X509Certificate issuer) throws GeneralSecurityException {
        MessageDigest digest = MessageDigest.getInstance("SHA-1");
        byte[] bits = Der.read(issuer.getPublicKey().getEncoded()).child(1).content();
        Der id = Der.sequence(
                Der.read(HexFormat.of().parseHex(SHA_1)),
                Der.of(
                        Der.OCTETS,
                        digest.digest(issuer.getSubjectX500Principal().getEncoded())),
                Der.of(Der.OCTETS, digest.digest(Arrays.copyOfRange(bits, 1, bits.length))),
                Der.of(Der.INTEGER, certificate.getSerialNumber().toByteArray()));
        return Der.sequence(Der.sequence(Der.sequence(Der.sequence(id)))).encoded();
    }

    /**
     * Until when a verified answer may be kept. That is never, if it has no next update, or if the verdict is not what
     * it says, as with a revocation that is dated ahead.
     */
    static Instant keepUntil(byte[] response, X509Certificate certificate, boolean revoked) {
        try {
            Der basic = Der.read(Der.read(response).child(1).child(0).child(1).content());
            Der data = basic.child(0);
            Instant until = null;
            for (Der single : data.child(data.child(0).is(0) ? 3 : 2).children()) {
                if (single.child(0).child(3).integer().equals(certificate.getSerialNumber())) {
                    List<Der> fields = single.children();
                    if (!single.child(1).is(revoked ? 1 : 0)
                            || fields.size() < 4
                            || !fields.get(3).is(0)) {
                        return Instant.MIN;
                    }
                    Instant next = time(fields.get(3).child(0));
                    until = until == null || next.isBefore(until) ? next : until;
                }
            }
            return until == null ? Instant.MIN : until;
        } catch (IllegalArgumentException | DateTimeParseException e) {
            return Instant.MIN;
        }
    }

    private static Instant time(Der time) {
        String text = new String(time.content(), StandardCharsets.ISO_8859_1);
        return LocalDateTime.parse(text.replaceFirst("(\\.\\d+)?Z$", ""), TIME).toInstant(ZoneOffset.UTC);
    }
}
