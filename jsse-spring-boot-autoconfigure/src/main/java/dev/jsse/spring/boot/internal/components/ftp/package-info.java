/** The {@code ftp} component, for the FTPS client of Apache Commons Net. */
@NullMarked
package dev.jsse.spring.boot.internal.components.ftp;

import org.jspecify.annotations.NullMarked;
