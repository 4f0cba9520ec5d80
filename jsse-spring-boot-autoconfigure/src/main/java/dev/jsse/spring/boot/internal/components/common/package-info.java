/**
 * What several components share: guards for their beans, readers of Boot's and the drivers' settings, and ways into a
 * library's objects. It may use the public API, and no component.
 */
@NullMarked
package dev.jsse.spring.boot.internal.components.common;

import org.jspecify.annotations.NullMarked;
