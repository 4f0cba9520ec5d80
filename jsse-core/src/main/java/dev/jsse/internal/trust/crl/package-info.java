/** Certificate revocation lists (RFC 5280): which can be used, and what they say of a certificate. */
@NullMarked
package dev.jsse.internal.trust.crl;

import org.jspecify.annotations.NullMarked;
