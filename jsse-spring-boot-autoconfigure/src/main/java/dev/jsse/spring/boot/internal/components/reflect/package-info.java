/** Proxies, and access to a library's private members, for libraries that have no hook. */
@NullMarked
package dev.jsse.spring.boot.internal.components.reflect;

import org.jspecify.annotations.NullMarked;
