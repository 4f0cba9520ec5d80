/** The {@code cxf} component, for Apache CXF's JAX-WS and JAX-RS clients. */
@NullMarked
package dev.jsse.spring.boot.internal.components.cxf;

import org.jspecify.annotations.NullMarked;
