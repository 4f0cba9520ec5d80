/** The {@code http5} component. */
@NullMarked
package dev.jsse.spring.boot.internal.http5;

import org.jspecify.annotations.NullMarked;
