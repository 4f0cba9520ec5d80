/** Makes and keeps the development certificates. */
@NullMarked
package dev.jsse.internal.dev;

import org.jspecify.annotations.NullMarked;
