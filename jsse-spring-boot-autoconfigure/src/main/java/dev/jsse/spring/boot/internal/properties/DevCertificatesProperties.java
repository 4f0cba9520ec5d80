package dev.jsse.spring.boot.internal.properties;

import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * Certificates for development.
 *
 * @param enabled Whether to make a local CA, a localhost and a client certificate, and use them as identity and trust.
 * @param directory Folder that keeps the development certificates.
 */
public record DevCertificatesProperties(
        @DefaultValue("false") @Nullable Boolean enabled,
        @DefaultValue(".dev-certificates") @Nullable String directory) {}
