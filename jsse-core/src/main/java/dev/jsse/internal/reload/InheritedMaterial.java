package dev.jsse.internal.reload;

import dev.jsse.internal.settings.ContextSettings;
import dev.jsse.internal.settings.KeySettings;
import dev.jsse.internal.settings.StoreSettings;
import java.util.List;
import java.util.stream.Stream;

/**
 * What a context takes ready loaded from the context that it extends, so that it is read, ordered and reported once.
 *
 * @param keys whether the two have the same settings for their identities
 * @param trust whether they have the same settings for their trust
 */
public record InheritedMaterial(MaterialReloader parent, boolean keys, boolean trust) {

    /** The stores of the child that it reads itself. */
    public List<StoreSettings> storesToRead(ContextSettings child) {
        KeySettings own = keys ? null : child.keys();
        return Stream.concat(
                        own == null ? Stream.empty() : own.stores().stream(),
                        trust ? Stream.empty() : child.trust().stores().stream())
                .toList();
    }
}
