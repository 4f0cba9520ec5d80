/** The {@code mina} component. */
@NullMarked
package dev.jsse.spring.boot.internal.mina;

import org.jspecify.annotations.NullMarked;
