/** The {@code ftp} component. */
@NullMarked
package dev.jsse.spring.boot.internal.ftp;

import org.jspecify.annotations.NullMarked;
