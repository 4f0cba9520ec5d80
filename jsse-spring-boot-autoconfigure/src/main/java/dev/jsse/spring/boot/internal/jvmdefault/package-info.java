/** The {@code jvm-default} component. */
@NullMarked
package dev.jsse.spring.boot.internal.jvmdefault;

import org.jspecify.annotations.NullMarked;
