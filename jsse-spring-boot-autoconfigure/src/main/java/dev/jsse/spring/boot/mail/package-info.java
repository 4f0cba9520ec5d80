/** The beans of the {@code mail} component. */
@NullMarked
package dev.jsse.spring.boot.mail;

import org.jspecify.annotations.NullMarked;
