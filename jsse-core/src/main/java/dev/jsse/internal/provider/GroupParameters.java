package dev.jsse.internal.provider;

import java.util.List;
import javax.net.ssl.SSLParameters;
import org.jspecify.annotations.Nullable;

/** Conscrypt asks any parameters for their groups by reflection, which is the only way to an engine's on Java 17. */
public final class GroupParameters extends SSLParameters {

    private final List<String> groups;

    GroupParameters(List<String> groups) {
        this.groups = groups;
    }

    @SuppressWarnings("MissingOverride") // SSLParameters has it from Java 20 on.
    public String @Nullable [] getNamedGroups() {
        return groups.isEmpty() ? null : groups.toArray(new String[0]);
    }
}
