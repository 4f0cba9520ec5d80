package dev.jsse.internal.settings;

import dev.jsse.BaseSSLContextParameters;
import dev.jsse.CipherSuitesParameters;
import dev.jsse.FilterParameters;
import dev.jsse.SSLContextParameters;
import dev.jsse.SecureSocketProtocolsParameters;
import dev.jsse.internal.Setting;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.jspecify.annotations.Nullable;

/** Reads what the shared parameters and those of each side have in common. */
final class PolicyReader {

    private PolicyReader() {}

    static PolicySettings read(BaseSSLContextParameters bean, SettingsScope scope) {
        List<Selection> suites = new ArrayList<>();
        CipherSuitesParameters suiteList = bean.getCipherSuites();
        if (suiteList != null) {
            suites.add(list(suiteList.getCipherSuite(), scope.enter("cipherSuites", suiteList)));
        }
        addFilter(suites, "cipherSuitesFilter", bean.getCipherSuitesFilter(), scope);

        List<Selection> protocols = new ArrayList<>();
        SecureSocketProtocolsParameters protocolList = bean.getSecureSocketProtocols();
        if (protocolList != null) {
            protocols.add(
                    list(protocolList.getSecureSocketProtocol(), scope.enter("secureSocketProtocols", protocolList)));
        }
        addFilter(protocols, "secureSocketProtocolsFilter", bean.getSecureSocketProtocolsFilter(), scope);

        Duration timeout = scope.duration("sessionTimeout", bean.getSessionTimeout());
        if (timeout != null && timeout.toNanosPart() != 0) {
            throw scope.child("sessionTimeout")
                    .error("A session's life is counted in whole seconds.", "Write a value such as 1s or 5m.");
        }
        return new PolicySettings(
                scope.setting(),
                bean instanceof SSLContextParameters context ? preset(context.getPreset(), scope) : null,
                List.copyOf(suites),
                List.copyOf(protocols),
                timeout,
                optionalList("namedGroups", bean.getNamedGroups(), scope),
                optionalList("signatureSchemes", bean.getSignatureSchemes(), scope));
    }

    private static @Nullable Preset preset(@Nullable String raw, SettingsScope scope) {
        return raw == null ? null : new Preset(scope.child("preset"), scope.choice("preset", raw, Preset.Level.MODERN));
    }

    private static Selection list(List<String> names, SettingsScope scope) {
        return new Selection.Listed(scope.setting(), scope.names(scope.setting(), names));
    }

    private static Selection.@Nullable Listed optionalList(String name, List<String> names, SettingsScope scope) {
        return names.isEmpty() ? null : new Selection.Listed(scope.child(name), scope.names(name, names));
    }

    private static void addFilter(
            List<Selection> selections, String name, @Nullable FilterParameters filter, SettingsScope parent) {
        if (filter != null) {
            SettingsScope scope = parent.enter(name, filter);
            selections.add(new Selection.Filtered(
                    scope.setting(),
                    patterns("include", filter.getInclude(), scope),
                    patterns("exclude", filter.getExclude(), scope)));
        }
    }

    private static List<String> patterns(String name, List<String> raw, SettingsScope scope) {
        return compile(name, raw, scope).stream().map(Pattern::pattern).toList();
    }

    static List<Pattern> compile(String name, List<String> raw, SettingsScope scope) {
        Setting setting = scope.child(name);
        try {
            return scope.items(setting, raw).stream().map(Pattern::compile).toList();
        } catch (PatternSyntaxException e) {
            throw setting.error(
                    "'" + e.getPattern() + "' is not a regular expression: " + e.getDescription() + ".",
                    "Correct it; any run of characters is .* and not *.");
        }
    }
}
