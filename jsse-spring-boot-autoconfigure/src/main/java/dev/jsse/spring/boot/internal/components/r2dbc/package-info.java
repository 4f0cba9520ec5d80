/** The {@code r2dbc} component. It names the options of the drivers, and links to none of them. */
@NullMarked
package dev.jsse.spring.boot.internal.components.r2dbc;

import org.jspecify.annotations.NullMarked;
