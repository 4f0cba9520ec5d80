/** The {@code mina} component. */
@NullMarked
package dev.jsse.spring.boot.internal.components.mina;

import org.jspecify.annotations.NullMarked;
