/** Finds resources and reads keys, certificates and CRLs from them. It may use the settings. */
@NullMarked
package dev.jsse.internal.material;

import org.jspecify.annotations.NullMarked;
