/**
 * The {@code oauth2} component: Spring Security's calls of an authorization server. It makes its own HTTP clients for
 * those, which {@code http} does not reach.
 */
@NullMarked
package dev.jsse.spring.boot.internal.components.oauth2;

import org.jspecify.annotations.NullMarked;
