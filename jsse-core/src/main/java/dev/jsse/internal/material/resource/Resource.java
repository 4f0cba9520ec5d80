package dev.jsse.internal.material.resource;

import dev.jsse.internal.Warnings;
import dev.jsse.internal.settings.ResourceSettings;
import java.util.List;

/** A resource whose place is settled, so that a file that vanishes is not replaced by a class-path namesake. */
public interface Resource {

    static Resource locate(ResourceSettings settings) {
        return new Locator(settings).locate();
    }

    Origin origin();

    /** One document, or one for each file of a directory in the order of their names. */
    List<Document> read(Warnings warnings);

    /** The same place, for content that is public and proves its own origin, and so may come without TLS. */
    default Resource ofSignedContent() {
        return this;
    }

    /** Whether it is on the file system, where it may change and is cheap to read again. */
    default boolean isWatchable() {
        return false;
    }
}
