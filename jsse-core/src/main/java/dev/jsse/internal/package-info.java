/** What the packages below share. Nothing under {@code internal} is API: it may change in any release. */
@NullMarked
package dev.jsse.internal;

import org.jspecify.annotations.NullMarked;
