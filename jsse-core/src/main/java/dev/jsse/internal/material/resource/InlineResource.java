package dev.jsse.internal.material.resource;

import dev.jsse.internal.Setting;
import dev.jsse.internal.Warnings;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** Material that stands in the setting itself. */
final class InlineResource implements Resource {

    private final ResourceOrigin origin;
    private final String text;

    InlineResource(Setting setting, String text) {
        this.origin = new ResourceOrigin(setting, "The inline text");
        this.text = text;
    }

    @Override
    public ResourceOrigin origin() {
        return origin;
    }

    @Override
    public List<Document> read(Warnings warnings) {
        new SizeLimit(origin).expect(text.length());
        return List.of(new Document(origin, null, text.getBytes(StandardCharsets.UTF_8)));
    }
}
