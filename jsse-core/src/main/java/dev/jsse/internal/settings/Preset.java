package dev.jsse.internal.settings;

import dev.jsse.internal.Setting;
import java.util.List;

/** A named choice that stands in for the defaults of both sides. */
public record Preset(Setting setting, Level level) {

    /** All have the same suites, so that a list which adds TLS 1.2 to a stricter one gets good ones. */
    public enum Level {
        INTERMEDIATE,
        MODERN,
        POST_QUANTUM
    }

    public List<String> protocols() {
        return level == Level.INTERMEDIATE ? List.of("TLSv1.3", "TLSv1.2") : List.of("TLSv1.3");
    }

    public boolean isPostQuantum() {
        return level == Level.POST_QUANTUM;
    }
}
