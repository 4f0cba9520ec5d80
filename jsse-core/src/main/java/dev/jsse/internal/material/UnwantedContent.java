package dev.jsse.internal.material;

import dev.jsse.TlsConfigurationException;
import dev.jsse.internal.Certificates;
import dev.jsse.internal.Text;
import dev.jsse.internal.Warnings;
import dev.jsse.internal.material.format.Contents;
import java.security.cert.X509Certificate;
import java.util.Collection;
import java.util.List;

/** Builds the errors and warnings for a resource that holds something other than what is needed. */
final class UnwantedContent {

    private UnwantedContent() {}

    static TlsConfigurationException lacking(Contents contents, Contents.Kind wanted, String fix) {
        List<String> found = contents.describeWithout(wanted);
        return contents.origin()
                .error(
                        "has no " + wanted.noun()
                                + (found.isEmpty() ? "." : ", only " + String.join(" and ", found) + "."),
                        contents.advice().orElse(fix));
    }

    /** A store is made for mixed content, so only other resources are warned of. */
    static void warn(Contents contents, Warnings warnings, Contents.Kind... used) {
        List<String> unused = contents.describeWithout(used);
        if (!unused.isEmpty() && contents.store() == null) {
            contents.origin()
                    .warn(
                            warnings,
                            "has content that is of no use here and is skipped: " + String.join(", ", unused) + ".");
        }
    }

    static String subjects(Collection<X509Certificate> certificates) {
        return Text.some(certificates.stream().map(Certificates::subject).toList());
    }
}
