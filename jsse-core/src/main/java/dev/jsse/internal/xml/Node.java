package dev.jsse.internal.xml;

import dev.jsse.JsseParameters;
import dev.jsse.internal.Setting;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A part of a declaration, as it was written. */
sealed interface Node {

    /**
     * An attribute, or an element's text.
     *
     * @param index its place in {@link Declaration#texts()}
     */
    record Value(Setting setting, int index, String text, boolean secret) implements Node {
        @Override
        public String toString() {
            return setting.toString();
        }
    }

    /** An element that stands for a parameter bean. */
    record Parameters(
            Setting setting,
            Class<? extends JsseParameters> type,
            Node.@Nullable Value contextId,
            Map<Property, List<Node>> properties)
            implements Node {}
}
