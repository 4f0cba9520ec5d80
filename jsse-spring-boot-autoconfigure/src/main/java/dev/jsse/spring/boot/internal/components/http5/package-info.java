/** The {@code http5} component. */
@NullMarked
package dev.jsse.spring.boot.internal.components.http5;

import org.jspecify.annotations.NullMarked;
