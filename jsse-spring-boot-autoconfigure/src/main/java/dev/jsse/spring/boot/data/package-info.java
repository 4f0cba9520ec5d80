/** The beans of the components for data stores, for clients that the application makes itself. */
@NullMarked
package dev.jsse.spring.boot.data;

import org.jspecify.annotations.NullMarked;
