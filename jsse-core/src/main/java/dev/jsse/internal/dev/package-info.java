/** Makes and keeps the development certificates. It may use the settings and the material. */
@NullMarked
package dev.jsse.internal.dev;

import org.jspecify.annotations.NullMarked;
