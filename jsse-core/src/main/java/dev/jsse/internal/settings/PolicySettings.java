package dev.jsse.internal.settings;

import dev.jsse.internal.Setting;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What one side, or both, may negotiate. Lists and filters stand in order of precedence.
 *
 * @param namedGroups null for the provider's
 * @param signatureSchemes null for the provider's
 */
public record PolicySettings(
        Setting setting,
        @Nullable Preset preset,
        List<Selection> suites,
        List<Selection> protocols,
        @Nullable Duration sessionTimeout,
        Selection.@Nullable Listed namedGroups,
        Selection.@Nullable Listed signatureSchemes) {

    /** These settings of one side, with the shared ones behind them. */
    PolicySettings over(PolicySettings shared) {
        return new PolicySettings(
                setting,
                shared.preset,
                Stream.concat(suites.stream(), shared.suites.stream()).toList(),
                Stream.concat(protocols.stream(), shared.protocols.stream()).toList(),
                sessionTimeout != null ? sessionTimeout : shared.sessionTimeout,
                namedGroups != null ? namedGroups : shared.namedGroups,
                signatureSchemes != null ? signatureSchemes : shared.signatureSchemes);
    }
}
