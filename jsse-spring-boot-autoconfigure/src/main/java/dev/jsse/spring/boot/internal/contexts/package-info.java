/**
 * Loads the contexts, and offers them as the global bean and as Boot's bundles. It may use {@code properties}, {@code
 * binding}, {@code boot} and the core.
 */
@NullMarked
package dev.jsse.spring.boot.internal.contexts;

import org.jspecify.annotations.NullMarked;
