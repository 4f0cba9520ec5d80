/** Reads parameters from XML, whichever container holds the file. */
@NullMarked
package dev.jsse.internal.xml;

import org.jspecify.annotations.NullMarked;
