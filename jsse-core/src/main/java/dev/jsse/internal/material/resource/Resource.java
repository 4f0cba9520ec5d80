package dev.jsse.internal.material.resource;

import dev.jsse.internal.Warnings;
import dev.jsse.internal.settings.ResourceSettings;
import java.util.List;

/** A resource whose location is fixed, so that a class-path entry never replaces a deleted file of the same name. */
public interface Resource {

    static Resource locate(ResourceSettings settings) {
        return new ResourceLocator(settings).locate();
    }

    /** A resource that has no documents while it is absent or empty. */
    static Resource locateOptional(ResourceSettings settings) {
        return new OptionalResource(new ResourceLocator(settings).locateOrExpect());
    }

    ResourceOrigin origin();

    /** One document, or one for each file of a directory in the order of their names. */
    List<Document> read(Warnings warnings);

    /** The same resource, for public and signed content such as a CRL, which may be fetched without TLS. */
    default Resource ofSignedContent() {
        return this;
    }

    /** Whether it is on the file system, where it may change and is cheap to read again. */
    default boolean isWatchable() {
        return false;
    }
}
