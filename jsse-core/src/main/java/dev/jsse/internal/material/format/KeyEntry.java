package dev.jsse.internal.material.format;

import dev.jsse.internal.material.resource.ResourceOrigin;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A private key that has not been opened yet.
 *
 * @param alias null unless it is in a store
 * @param chain the certificates that its store ties to it, if any
 * @param onToken whether a device may hold it, which may lock itself after a few wrong passwords
 */
public record KeyEntry(
        ResourceOrigin origin,
        @Nullable String alias,
        List<X509Certificate> chain,
        EncryptedContent<PrivateKey> encrypted,
        boolean onToken) {}
