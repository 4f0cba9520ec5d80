/** Reads parameters from XML, whichever container holds the file. It may use every stage. */
@NullMarked
package dev.jsse.internal.xml;

import org.jspecify.annotations.NullMarked;
