/** The JCA provider behind {@code all-clients}, and the JVM's two default contexts. */
@NullMarked
package dev.jsse.internal.jvm;

import org.jspecify.annotations.NullMarked;
