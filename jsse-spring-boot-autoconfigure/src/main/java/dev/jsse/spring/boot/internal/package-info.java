/**
 * The starter's workings, one package for each step. Nothing under {@code internal} is API: it may change in any
 * release.
 */
@NullMarked
package dev.jsse.spring.boot.internal;

import org.jspecify.annotations.NullMarked;
