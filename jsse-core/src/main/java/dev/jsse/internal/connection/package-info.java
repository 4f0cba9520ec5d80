/** Makes each engine and socket from the newest generation. It may use reloading and all before it. */
@NullMarked
package dev.jsse.internal.connection;

import org.jspecify.annotations.NullMarked;
