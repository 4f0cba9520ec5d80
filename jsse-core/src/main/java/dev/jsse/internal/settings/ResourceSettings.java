package dev.jsse.internal.settings;

import dev.jsse.internal.Setting;

/** A resource as its user wrote it. The text may be the key itself, so it is never printed as it is. */
public record ResourceSettings(Setting setting, String text, ClassLoader classLoader) {

    @Override
    public String toString() {
        return setting.toString();
    }
}
