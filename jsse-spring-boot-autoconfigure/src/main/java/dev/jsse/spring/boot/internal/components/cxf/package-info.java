/** The {@code cxf} component. */
@NullMarked
package dev.jsse.spring.boot.internal.components.cxf;

import org.jspecify.annotations.NullMarked;
