package dev.jsse.spring.boot.internal.properties;

import dev.jsse.OcspMode;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * Revocation checking with CRLs and OCSP.
 *
 * @param crls Resources with CRLs. A stale CRL, or an issuer without one, refuses the peer.
 * @param ocsp Whether OCSP responders are asked, and whether a peer is refused when none answers.
 */
public record RevocationProperties(
        @Nullable List<String> crls,
        @DefaultValue("off") @Nullable OcspMode ocsp) {}
