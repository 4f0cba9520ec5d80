package dev.jsse.internal.material.resource;

import dev.jsse.internal.Warnings;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.List;

/** A trust store that may be absent or empty. One that is unreadable or damaged still fails. */
record OptionalResource(Resource resource) implements Resource {

    @Override
    public ResourceOrigin origin() {
        return resource.origin();
    }

    @Override
    public boolean isWatchable() {
        return resource.isWatchable();
    }

    @Override
    public List<Document> read(Warnings warnings) {
        if (resource instanceof FileResource file && Files.notExists(file.path())) {
            return List.of();
        }
        return resource.read(warnings).stream()
                .filter(document -> document.failure() != null
                        || !new String(document.bytes(), StandardCharsets.ISO_8859_1).isBlank())
                .toList();
    }
}
