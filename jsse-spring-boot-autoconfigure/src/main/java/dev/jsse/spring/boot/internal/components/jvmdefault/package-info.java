/** The {@code jvm-default} component. */
@NullMarked
package dev.jsse.spring.boot.internal.components.jvmdefault;

import org.jspecify.annotations.NullMarked;
