package dev.jsse;

import java.util.Locale;

/** The key of a certificate that is ordered by ACME. It prints as the setting spells it, as in {@code rsa-2048}. */
public enum AcmeKeyType {
    /** ECDSA on the curve P-256. */
    EC_P256,
    /** ECDSA on the curve P-384. */
    EC_P384,
    /** RSA with 2048 bits. */
    RSA_2048,
    /** RSA with 3072 bits. */
    RSA_3072,
    /** RSA with 4096 bits. */
    RSA_4096;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
