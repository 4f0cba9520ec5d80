/** Proxies, and access by name, for libraries that are optional or that have no hook. */
@NullMarked
package dev.jsse.spring.boot.internal.components.reflect;

import org.jspecify.annotations.NullMarked;
