/** The {@code tomcat} component, for the embedded Tomcat. */
@NullMarked
package dev.jsse.spring.boot.internal.components.tomcat;

import org.jspecify.annotations.NullMarked;
