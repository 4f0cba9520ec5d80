/** The beans of the {@code http} component. */
@NullMarked
package dev.jsse.spring.boot.http;

import org.jspecify.annotations.NullMarked;
