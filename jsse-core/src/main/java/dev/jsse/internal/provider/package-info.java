/**
 * Finds Conscrypt and BCJSSE by name, and knows where each differs from the JDK's TLS. Both are reached by reflection,
 * since an application may register one that our class loader can't see.
 */
@NullMarked
package dev.jsse.internal.provider;

import org.jspecify.annotations.NullMarked;
