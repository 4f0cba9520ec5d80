package dev.jsse.internal.handshake;

import dev.jsse.internal.Setting;
import dev.jsse.internal.material.Identity;
import dev.jsse.internal.policy.Policy;
import dev.jsse.internal.settings.ContextSettings;
import dev.jsse.internal.settings.PolicySettings;
import dev.jsse.internal.settings.Preset;
import dev.jsse.internal.settings.Selection;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.stream.Stream;

/**
 * What our end has to offer, and the settings that decide it.
 *
 * @param keys those that this end may present
 * @param acceptedIssuers the CAs that a server names to its clients
 */
record LocalCapabilities(
        ContextSettings settings, Policy policy, List<Identity> keys, List<X509Certificate> acceptedIssuers) {

    /** A setting of the context, by its Java names. */
    Setting setting(String... path) {
        return Stream.of(path).reduce(settings.setting(), Setting::child, (first, second) -> second);
    }

    Setting protocolSetting() {
        return decidingOrPreset(side().protocols(), "secureSocketProtocols");
    }

    Setting suiteSetting() {
        return decidingOrPreset(side().suites(), "cipherSuites");
    }

    Setting groupSetting() {
        Preset preset = side().preset();
        return side().namedGroups() == null && preset != null && preset.isPostQuantum()
                ? preset.setting()
                : deciding(Stream.ofNullable(side().namedGroups()).toList(), "namedGroups");
    }

    Setting schemeSetting() {
        return deciding(Stream.ofNullable(side().signatureSchemes()).toList(), "signatureSchemes");
    }

    /** The fix for a certificate of ours that is out of date. */
    String renewalAdvice() {
        return "Renew that certificate in " + setting("keyManagers") + ", or correct this machine's clock.";
    }

    /** Goes before a list, as in "ssl.config.cipher-suites allows". */
    String protocolSource() {
        return source(side().protocols(), protocolSetting());
    }

    String suiteSource() {
        return source(side().suites(), suiteSetting());
    }

    private String source(List<Selection> selections, Setting setting) {
        return selections.isEmpty() && side().preset() == null
                ? "with " + setting + " unset we allow"
                : setting + " allows";
    }

    private Setting decidingOrPreset(List<Selection> selections, String name) {
        Preset preset = side().preset();
        return selections.isEmpty() && preset != null ? preset.setting() : deciding(selections, name);
    }

    /** The list or filter that comes first, or else the list that would. */
    private Setting deciding(List<? extends Selection> selections, String name) {
        return selections.isEmpty()
                ? side().setting().child(name)
                : selections.get(0).setting();
    }

    private PolicySettings side() {
        return switch (policy.role()) {
            case CLIENT -> settings.client().policy();
            case SERVER -> settings.server().policy();
            case UNKNOWN -> settings.shared();
        };
    }
}
