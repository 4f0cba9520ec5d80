/** The {@code ahc} component, for AsyncHttpClient. */
@NullMarked
package dev.jsse.spring.boot.internal.components.ahc;

import org.jspecify.annotations.NullMarked;
