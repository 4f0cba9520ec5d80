/** The {@code ftp} component. */
@NullMarked
package dev.jsse.spring.boot.internal.components.ftp;

import org.jspecify.annotations.NullMarked;
