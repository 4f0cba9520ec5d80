/** The {@code ahc} component. */
@NullMarked
package dev.jsse.spring.boot.internal.ahc;

import org.jspecify.annotations.NullMarked;
