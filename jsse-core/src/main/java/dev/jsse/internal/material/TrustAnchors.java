package dev.jsse.internal.material;

import dev.jsse.internal.Warnings;
import dev.jsse.internal.material.format.Contents;
import dev.jsse.internal.material.format.KeyEntry;
import dev.jsse.internal.material.resource.ResourceOrigin;
import java.security.cert.X509Certificate;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Selects the trust anchors from a store. */
final class TrustAnchors {

    private TrustAnchors() {}

    static List<X509Certificate> of(StoreSource source, Warnings warnings) {
        Contents contents = source.main();
        ResourceOrigin origin = contents.origin();
        Set<X509Certificate> anchors = new LinkedHashSet<>(withoutRejected(contents, warnings));
        // As in the JDK, a key entry vouches for its own certificate but not for all that its CA has signed.
        Set<X509Certificate> issuers = new LinkedHashSet<>();
        for (KeyEntry key : contents.keys()) {
            key.chain().stream().limit(1).forEach(anchors::add);
            key.chain().stream().skip(1).forEach(issuers::add);
        }
        if (anchors.isEmpty()) {
            throw UnwantedContent.lacking(
                    contents,
                    Contents.Kind.CERTIFICATE,
                    "Name the certificates of the CAs to trust." + source.providerHint());
        }
        if (!issuers.isEmpty() && contents.certificates().isEmpty()) {
            origin.warn(
                    warnings,
                    "has only key entries, so their own certificates are trusted but not their issuers "
                            + UnwantedContent.subjects(issuers) + ". To trust a CA, name its certificate.");
        }
        if (contents.keys().stream().allMatch(key -> key.chain().isEmpty())) {
            UnwantedContent.warn(contents, warnings, Contents.Kind.CERTIFICATE, Contents.Kind.CRL);
        }
        Expiry.warn(anchors, origin, warnings);
        return List.copyOf(anchors);
    }

    /** A certificate that OpenSSL's trust settings reject stays out, even if the store also has a plain copy. */
    static List<X509Certificate> withoutRejected(Contents contents, Warnings warnings) {
        Set<X509Certificate> rejected = contents.rejected();
        List<X509Certificate> left = contents.certificates().stream()
                .filter(certificate -> !rejected.contains(certificate))
                .toList();
        if (!rejected.isEmpty()) {
            String marks = "marks " + UnwantedContent.subjects(rejected)
                    + " as rejected for TLS, or as trusted for other uses only";
            if (left.isEmpty()) {
                throw contents.origin()
                        .error(
                                marks + ", which leaves no certificate to trust.",
                                "Name the certificates of the CAs to trust.");
            }
            contents.origin().warn(warnings, marks + ". They are not trusted.");
        }
        return left;
    }
}
