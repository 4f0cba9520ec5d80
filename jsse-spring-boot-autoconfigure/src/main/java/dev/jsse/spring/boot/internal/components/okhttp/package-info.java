/** The {@code okhttp} component. */
@NullMarked
package dev.jsse.spring.boot.internal.components.okhttp;

import org.jspecify.annotations.NullMarked;
