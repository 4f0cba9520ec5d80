/** A side as Netty's kind of context. */
@NullMarked
package dev.jsse.spring.boot.netty;

import org.jspecify.annotations.NullMarked;
