/** The {@code tomcat} component. */
@NullMarked
package dev.jsse.spring.boot.internal.components.tomcat;

import org.jspecify.annotations.NullMarked;
