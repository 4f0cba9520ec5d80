/** The beans of the {@code ftp} component. */
@NullMarked
package dev.jsse.spring.boot.ftp;

import org.jspecify.annotations.NullMarked;
