/** The {@code mail} component. */
@NullMarked
package dev.jsse.spring.boot.internal.mail;

import org.jspecify.annotations.NullMarked;
