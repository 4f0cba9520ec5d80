/** What an application sees of the starter: its loaded contexts, and the events of their rotation. */
@NullMarked
package dev.jsse.spring.boot;

import org.jspecify.annotations.NullMarked;
