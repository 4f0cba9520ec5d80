/** The two components that change the whole JVM: {@code all-clients} and {@code jvm-default}. */
@NullMarked
package dev.jsse.spring.boot.internal.jvm;

import org.jspecify.annotations.NullMarked;
