/** The {@code mail} component, for Spring's mail senders and Jakarta Mail's sessions. */
@NullMarked
package dev.jsse.spring.boot.internal.components.mail;

import org.jspecify.annotations.NullMarked;
