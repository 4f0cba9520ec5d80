/** Holds the generation in use, polls the files, and replaces it. It may use the generation and all before it. */
@NullMarked
package dev.jsse.internal.reload;

import org.jspecify.annotations.NullMarked;
