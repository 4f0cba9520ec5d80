/**
 * The formats that need Bouncy Castle. No other package of the loader names its classes, so they load only on demand.
 *
 * <p>Another library may bring an older bcprov, so call only what 1.80 has. An overload that is newer, such as
 * {@code ASN1Integer(int)}, is easy to pick by accident.
 */
@NullMarked
package dev.jsse.internal.material.bc;

import org.jspecify.annotations.NullMarked;
