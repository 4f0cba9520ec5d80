/** The {@code okhttp} component, for OkHttp's clients and their builders. */
@NullMarked
package dev.jsse.spring.boot.internal.components.okhttp;

import org.jspecify.annotations.NullMarked;
