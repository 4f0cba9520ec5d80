/** The {@code jdbc} component. It works on URLs, and needs no pool or driver but the one in use. */
@NullMarked
package dev.jsse.spring.boot.internal.components.jdbc;

import org.jspecify.annotations.NullMarked;
