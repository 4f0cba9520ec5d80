/** What the components of embedded servers share: their hook into Boot, and the detection of changed settings. */
@NullMarked
package dev.jsse.spring.boot.internal.components.embedded;

import org.jspecify.annotations.NullMarked;
