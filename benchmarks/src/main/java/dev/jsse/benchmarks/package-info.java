/** The benchmarks. {@link dev.jsse.benchmarks.Main} runs them. */
@NullMarked
package dev.jsse.benchmarks;

import org.jspecify.annotations.NullMarked;
