package dev.jsse.internal.material.resource;

import org.jspecify.annotations.Nullable;

/**
 * The bytes of a resource, or of one file in a directory.
 *
 * @param member the file's name, if it is one of a directory
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Document(Origin origin, @Nullable String member, byte[] bytes) {}
