/** Finds resources and reads keys, certificates and revocation lists from them. */
@NullMarked
package dev.jsse.internal.material;

import org.jspecify.annotations.NullMarked;
