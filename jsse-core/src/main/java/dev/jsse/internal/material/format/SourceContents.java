package dev.jsse.internal.material.format;

import dev.jsse.CertificateMaterial;
import dev.jsse.internal.material.resource.ResourceOrigin;
import dev.jsse.internal.settings.SourceSettings;
import java.security.cert.X509Certificate;
import java.util.stream.Stream;

/** Presents a source's material as the contents of a store, so that it passes the same checks. */
public final class SourceContents {

    private SourceContents() {}

    /** Only the half that serves the purpose: a source's own certificate must not become trusted. */
    public static Contents of(SourceSettings source, CertificateMaterial material, StorePurpose purpose) {
        ResourceOrigin origin = new ResourceOrigin(source.setting(), source.subject());
        Contents contents = new Contents(origin);
        if (purpose == StorePurpose.TRUST) {
            contents.certificates().addAll(material.trusted());
            material.trustDomains().values().forEach(contents.certificates()::addAll);
        } else if (material.keys().isEmpty()) {
            throw origin.error("gives no private key.", "Correct the source, or name another.");
        } else {
            material.keys()
                    .forEach((alias, entry) -> contents.keys()
                            .add(new KeyEntry(
                                    origin,
                                    alias,
                                    Stream.of(entry.getCertificateChain())
                                            .map(X509Certificate.class::cast)
                                            .toList(),
                                    password -> entry.getPrivateKey(),
                                    false)));
        }
        return contents;
    }
}
