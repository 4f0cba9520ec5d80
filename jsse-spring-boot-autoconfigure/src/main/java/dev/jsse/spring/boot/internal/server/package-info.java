/** Secures Boot's embedded server, and the management port. */
@NullMarked
package dev.jsse.spring.boot.internal.server;

import org.jspecify.annotations.NullMarked;
