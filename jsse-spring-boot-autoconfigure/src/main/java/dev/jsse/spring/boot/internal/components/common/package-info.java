/** What several components need because of the library beneath them. */
@NullMarked
package dev.jsse.spring.boot.internal.components.common;

import org.jspecify.annotations.NullMarked;
