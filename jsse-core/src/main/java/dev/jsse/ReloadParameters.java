package dev.jsse;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** How a context made by {@link SSLContextParameters#open()} reloads changed files. */
public class ReloadParameters extends JsseParameters {

    private @Nullable String enabled;
    private @Nullable String interval;

    public @Nullable String getEnabled() {
        return enabled;
    }

    /** Whether the files are watched; true by default. */
    public void setEnabled(@Nullable String enabled) {
        this.enabled = enabled;
    }

    /** As {@link #setEnabled(String)}, for a value that needs no placeholder. */
    public void setEnabled(boolean enabled) {
        this.enabled = String.valueOf(enabled);
    }

    public @Nullable String getInterval() {
        return interval;
    }

    /** The time between two polls of the files, such as {@code 500ms}; 5 seconds by default. */
    public void setInterval(@Nullable String interval) {
        this.interval = interval;
    }

    /** As {@link #setInterval(String)}, for a value that needs no placeholder. */
    public void setInterval(Duration interval) {
        this.interval = interval.toString();
    }
}
