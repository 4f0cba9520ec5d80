/** The {@code mail} component. */
@NullMarked
package dev.jsse.spring.boot.internal.components.mail;

import org.jspecify.annotations.NullMarked;
