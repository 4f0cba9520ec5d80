package dev.jsse.spring.boot.internal.properties;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A filter of suites or protocols.
 *
 * @param include Regular expressions that select whole names from all that the provider supports.
 * @param exclude Regular expressions of whole names to leave out, even when included.
 */
public record FilterProperties(
        @Nullable List<String> include, @Nullable List<String> exclude) {}
