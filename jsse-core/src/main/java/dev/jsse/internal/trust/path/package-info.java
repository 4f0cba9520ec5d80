/** Certification paths: which trusted certificate issued which, and the JDK's PKIX code. */
@NullMarked
package dev.jsse.internal.trust.path;

import org.jspecify.annotations.NullMarked;
