package dev.jsse.internal.material.format;

import java.security.KeyStore;

/** What a store is read for, which decides whether the JDK's view of a PKCS#12 file will do. */
public enum StorePurpose {
    IDENTITY,
    TRUST,
    /** To be handed to the user as a {@link KeyStore}. */
    STORE
}
