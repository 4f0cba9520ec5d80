/**
 * What an application's tests need. Only Spring's test framework loads it, and nothing else may use it. It may use
 * {@code contexts} and {@code boot}.
 */
@NullMarked
package dev.jsse.spring.boot.internal.testing;

import org.jspecify.annotations.NullMarked;
