/** The SPIFFE Workload API as a source of certificates, written with the public API alone. */
@NullMarked
package dev.jsse.internal.spiffe;

import org.jspecify.annotations.NullMarked;
