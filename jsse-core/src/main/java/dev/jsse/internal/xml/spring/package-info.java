/** The namespace for Spring. Only Spring loads these classes. */
@NullMarked
package dev.jsse.internal.xml.spring;

import org.jspecify.annotations.NullMarked;
