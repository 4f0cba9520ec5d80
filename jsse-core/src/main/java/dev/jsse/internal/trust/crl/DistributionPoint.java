package dev.jsse.internal.trust.crl;

import dev.jsse.internal.Der;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import javax.security.auth.x500.X500Principal;
import org.jspecify.annotations.Nullable;

/**
 * Where a certificate says that it would be listed (RFC 5280, 4.2.1.13).
 *
 * @param names the point's names, in forms that can be compared
 * @param reasons a bit for each reason that is listed there
 * @param signers who signs the CRLs, where that is not the certificate's issuer
 */
public record DistributionPoint(Set<Object> names, int reasons, Set<Object> signers) {

    /** Bits 1 to 8. Bit 0 stands for no reason. */
    static final int ALL_REASONS = 0x1fe;

    private static final String EXTENSION = "2.5.29.31";
    private static final int DIRECTORY_NAME = 4;
    private static final int URI_NAME = 6;

    /** Those that it names, and last its issuer, whose complete CRLs speak for every certificate. */
    public static List<DistributionPoint> of(X509Certificate certificate) {
        X500Principal issuer = certificate.getIssuerX500Principal();
        List<DistributionPoint> points = new ArrayList<>();
        try {
            Der extension = Der.extension(certificate, EXTENSION);
            if (extension != null) {
                extension.children().forEach(point -> points.add(read(point, issuer)));
            }
        } catch (IllegalArgumentException e) {
            // Points that can't be read match no CRL.
            points.clear();
        }
        points.add(new DistributionPoint(Set.of(issuer), ALL_REASONS, Set.of()));
        return points;
    }

    private static DistributionPoint read(Der point, X500Principal issuer) {
        Der signerNames = point.field(2);
        Set<Object> signers = signerNames == null ? Set.of() : generalNames(signerNames);
        X500Principal signer = signers.stream()
                .filter(X500Principal.class::isInstance)
                .map(X500Principal.class::cast)
                .findFirst()
                .orElse(issuer);
        Der name = point.field(0);
        return new DistributionPoint(name == null ? signers : names(name, signer), reasons(point.field(1)), signers);
    }

    /** A point's full names, or the one that is relative to its CRLs' signer. */
    static Set<Object> names(Der field, X500Principal signer) {
        Der name = field.child(0);
        if (name.is(0)) {
            return generalNames(name);
        }
        List<Der> parts = new ArrayList<>(Der.read(signer.getEncoded()).children());
        parts.add(Der.of(Der.SET, name.content()));
        return Set.of(new X500Principal(Der.of(Der.SEQUENCE, parts).encoded()));
    }

    static int reasons(@Nullable Der flags) {
        if (flags == null) {
            return ALL_REASONS;
        }
        byte[] bits = flags.content();
        int reasons = 0;
        for (int bit = 1; bit <= 8 && 1 + bit / 8 < bits.length; bit++) {
            reasons |= (bits[1 + bit / 8] >> (7 - bit % 8) & 1) << bit;
        }
        return reasons;
    }

    private static Set<Object> generalNames(Der names) {
        Set<Object> all = new LinkedHashSet<>();
        for (Der name : names.children()) {
            if (name.is(DIRECTORY_NAME)) {
                all.add(new X500Principal(name.content()));
            } else {
                all.add(name.is(URI_NAME) ? uri(name) : name.tag() + ":" + name.hex());
            }
        }
        return all;
    }

    private static Object uri(Der name) {
        String text = new String(name.content(), StandardCharsets.ISO_8859_1);
        try {
            return new URI(text);
        } catch (URISyntaxException e) {
            return text;
        }
    }
}
