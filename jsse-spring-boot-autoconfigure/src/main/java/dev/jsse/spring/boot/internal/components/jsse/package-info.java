/** Forwarding JSSE classes and checks of JSSE settings that several components share. */
@NullMarked
package dev.jsse.spring.boot.internal.components.jsse;

import org.jspecify.annotations.NullMarked;
