/** The {@code management} component, for Actuator's separate port. */
@NullMarked
package dev.jsse.spring.boot.internal.components.management;

import org.jspecify.annotations.NullMarked;
