/** The namespace for Aries Blueprint. Only Aries loads these classes. */
@NullMarked
package dev.jsse.internal.xml.blueprint;

import org.jspecify.annotations.NullMarked;
