/** The {@code management} component. */
@NullMarked
package dev.jsse.spring.boot.internal.components.management;

import org.jspecify.annotations.NullMarked;
