/** Beans that describe TLS, and the contexts they make. Start at {@link dev.jsse.SSLContextParameters}. */
@NullMarked
package dev.jsse;

import org.jspecify.annotations.NullMarked;
