package dev.jsse.internal.settings;

import dev.jsse.SpiffeParameters;
import dev.jsse.internal.Setting;
import dev.jsse.internal.Text;
import dev.jsse.internal.spiffe.SpiffeSource;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads {@link SpiffeParameters}. */
final class SpiffeReader {

    private static final String VARIABLE = "SPIFFE_ENDPOINT_SOCKET";

    private SpiffeReader() {}

    /** Null unless it is enabled. */
    static @Nullable SourceSettings read(@Nullable SpiffeParameters bean, SettingsScope parent) {
        if (bean == null) {
            return null;
        }
        SettingsScope scope = parent.enter("spiffe", bean);
        String written = scope.text("socket", bean.getSocket());
        if (written != null && bean.getEnabled() == null) {
            throw scope.setting()
                    .child("enabled")
                    .error("A socket is named, but SPIFFE is not turned on.", "Set this to true, or to false.");
        }
        if (!scope.flag("enabled", bean.getEnabled(), false)) {
            return null;
        }
        Setting setting = scope.setting().child("socket");
        String socket = written != null ? written : Objects.requireNonNullElse(System.getenv(VARIABLE), "");
        String fix = "Name the agent's socket here or in " + VARIABLE + ", as in unix:///run/spire/agent.sock.";
        if (socket.isBlank()) {
            throw setting.error("No socket is named.", fix);
        }
        // Over TCP, the Workload API would send the private key in plain text.
        String path = socket.strip().replaceFirst("^unix:(//)?", "");
        if (!path.startsWith("/")) {
            throw setting.error("'" + Text.printable(socket) + "' is not the absolute path of a Unix socket.", fix);
        }
        return new SourceSettings(scope.setting(), new SpiffeSource(path));
    }

    /** The context's identity, which must have no other origin. */
    static @Nullable KeySettings identity(@Nullable SourceSettings spiffe, @Nullable KeySettings others) {
        if (spiffe == null) {
            return others;
        }
        if (others != null) {
            throw spiffe.setting()
                    .error(
                            "SPIFFE and " + others.setting() + " both give an identity.",
                            "Turn the first off, or give the second a context of its own.");
        }
        return new KeySettings(spiffe.setting(), List.of(spiffe.asStore()), null, null, null, null);
    }
}
