/** The {@code rsocket} component: Boot's RSocket server, and the requesters of its builder. */
@NullMarked
package dev.jsse.spring.boot.internal.components.rsocket;

import org.jspecify.annotations.NullMarked;
