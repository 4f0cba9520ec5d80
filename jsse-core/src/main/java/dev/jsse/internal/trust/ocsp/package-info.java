/** Gets a certificate's status by OCSP (RFC 6960), from a staple, a cache or a responder. */
@NullMarked
package dev.jsse.internal.trust.ocsp;

import org.jspecify.annotations.NullMarked;
