/** Gives controllers the caller as a {@link dev.jsse.TlsPeer}. */
@NullMarked
package dev.jsse.spring.boot.internal.web;

import org.jspecify.annotations.NullMarked;
