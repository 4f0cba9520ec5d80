package dev.jsse;

import dev.jsse.internal.natives.NativeLibraries;

/**
 * Whether native libraries do the arithmetic, where the application has added them: the Amazon Corretto Crypto Provider
 * for every context, and tcnative for Netty.
 *
 * <p>The choice is for the whole JVM, because JSSE finds a provider only in the JVM's list. Until {@link #apply()} is
 * called, the system property {@code ssl.native-crypto} makes it.
 */
public enum NativeCrypto {
    /** Use each library that is on the class path and loads. This is the default. */
    AUTO,
    /** As {@link #AUTO}, but fail if there is no library, or one does not load. */
    REQUIRED,
    /** Use none. A provider that the application installed itself stays. */
    OFF;

    /**
     * Makes this the choice. Call it before any context is created.
     *
     * @throws TlsConfigurationException if this is {@link #REQUIRED}, and can't be met
     */
    public void apply() {
        NativeLibraries.choose(this);
    }
}
