/** The {@code jvm-default} component, for the JVM's default context and {@code HttpsURLConnection}. */
@NullMarked
package dev.jsse.spring.boot.internal.components.jvmdefault;

import org.jspecify.annotations.NullMarked;
