package dev.jsse.internal.material.resource;

import dev.jsse.TlsConfigurationException;
import dev.jsse.internal.Setting;
import dev.jsse.internal.Warnings;

/**
 * Where some bytes came from, for messages.
 *
 * @param name safe to show, and fit to start a sentence
 */
public record ResourceOrigin(Setting setting, String name) {

    /** The predicate goes on from the name: "is empty." */
    public TlsConfigurationException error(String predicate, String fix) {
        return setting.error(name + " " + predicate, fix);
    }

    public void warn(Warnings warnings, String predicate) {
        warnings.add(setting, name + " " + predicate);
    }

    /** The name for the middle of a sentence. */
    public String inSentence() {
        return Character.toLowerCase(name.charAt(0)) + name.substring(1);
    }

    /** A piece of this, such as "Block 2". */
    public ResourceOrigin part(String piece) {
        return new ResourceOrigin(setting, piece + " of " + inSentence());
    }
}
