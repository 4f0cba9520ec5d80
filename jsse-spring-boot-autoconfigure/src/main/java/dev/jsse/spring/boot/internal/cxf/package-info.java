/** The {@code cxf} component. */
@NullMarked
package dev.jsse.spring.boot.internal.cxf;

import org.jspecify.annotations.NullMarked;
