/** The {@code tomcat} component. */
@NullMarked
package dev.jsse.spring.boot.internal.tomcat;

import org.jspecify.annotations.NullMarked;
