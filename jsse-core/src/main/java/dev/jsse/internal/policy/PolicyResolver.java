package dev.jsse.internal.policy;

import dev.jsse.ClientAuthentication;
import dev.jsse.internal.Setting;
import dev.jsse.internal.Text;
import dev.jsse.internal.Warnings;
import dev.jsse.internal.policy.Policy.Role;
import dev.jsse.internal.settings.ContextSettings;
import dev.jsse.internal.settings.PolicySettings;
import dev.jsse.internal.settings.Preset;
import dev.jsse.internal.settings.Selection;
import java.security.GeneralSecurityException;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.TrustManager;
import org.jspecify.annotations.Nullable;

/** Resolves a context's lists and filters against what its provider offers. */
public final class PolicyResolver {

    private static final List<String> DEFAULT_PROTOCOLS = List.of(CipherSuites.TLS_1_3, CipherSuites.TLS_1_2);

    private final ContextSettings settings;
    private final SSLContext provider;
    private final SSLParameters supported;
    private final ProviderCapabilities capabilities;
    private final Warnings warnings;

    /** The context must be initialised; it is only asked what it supports and enables. */
    public PolicyResolver(
            ContextSettings settings, SSLContext provider, ProviderCapabilities capabilities, Warnings warnings) {
        this.settings = settings;
        this.provider = provider;
        this.supported = provider.getSupportedSSLParameters();
        this.capabilities = capabilities;
        this.warnings = warnings;
    }

    public Policy client() {
        return resolve(Role.CLIENT, settings.client().policy());
    }

    public Policy server() {
        return resolve(Role.SERVER, settings.server().policy());
    }

    /** For an engine whose side is not known. */
    public Policy shared() {
        return resolve(Role.UNKNOWN, settings.shared());
    }

    private Policy resolve(Role role, PolicySettings side) {
        Stream.concat(side.protocols().stream(), side.suites().stream())
                .filter(selection -> selection instanceof Selection.Filtered filter
                        && filter.include().isEmpty()
                        && filter.exclude().isEmpty())
                .forEach(filter -> warnings.add(
                        filter.setting(),
                        "This filter has no pattern, so it changes nothing. Give it an include or an exclude."));
        Preset preset = side.preset();
        List<String> knownProtocols = List.of(supported.getProtocols());
        List<String> protocols = new Selector(
                        "protocol",
                        knownProtocols,
                        (preset == null ? DEFAULT_PROTOCOLS : preset.protocols())
                                .stream().filter(knownProtocols::contains).toList(),
                        preset)
                .select(side.protocols(), side.setting());
        List<String> knownSuites = capabilities.allowedSuites(List.of(supported.getCipherSuites()));
        List<String> suites = new Selector("cipher suite", knownSuites, defaultSuites(role, preset, protocols), preset)
                .select(
                        side.suites().stream()
                                .map(selection -> withoutForbidden(selection, knownSuites))
                                .toList(),
                        side.setting());
        List<String> usable = checkUsable(side, protocols, suites);
        capabilities.checkLists(side, usable, suites, warnings);
        boolean client = role == Role.CLIENT;
        return new Policy(
                role,
                capabilities.negotiatesUnusableProtocols() ? usable : protocols,
                suites,
                groups(side, protocols),
                Java20Parameters.SIGNATURE_SCHEMES.select(
                        side.signatureSchemes(), provider, capabilities.schemeTest(provider)),
                side.sessionTimeout(),
                client ? ClientAuthentication.NONE : settings.server().clientAuthentication(),
                client && settings.client().hostnameVerification(),
                client ? settings.client().sniHostNames() : List.of(),
                settings.client().global());
    }

    /** An operator or a JDK update may ban a listed suite. That stops nothing, unless the list has no other. */
    private Selection withoutForbidden(Selection selection, List<String> known) {
        if (!(selection instanceof Selection.Listed listed)) {
            return selection;
        }
        List<String> forbidden = listed.names().stream()
                .filter(suite -> !known.contains(suite) && DisabledAlgorithms.forbidsSuite(suite))
                .toList();
        if (forbidden.isEmpty() || forbidden.containsAll(listed.names())) {
            return listed;
        }
        warnForbidden(listed.setting(), forbidden);
        return new Selection.Listed(
                listed.setting(),
                listed.names().stream()
                        .filter(suite -> !forbidden.contains(suite))
                        .toList());
    }

    private void warnForbidden(Setting setting, List<String> forbidden) {
        warnings.add(
                setting, forbidden + " will not be negotiated: the JVM's jdk.tls.disabledAlgorithms forbids that.");
    }

    private List<String> groups(PolicySettings side, List<String> protocols) {
        Preset preset = side.preset();
        Selection.Listed listed = side.namedGroups();
        Predicate<String> ownTest = capabilities.groupTest(provider);
        if (preset == null || !preset.isPostQuantum()) {
            return Java20Parameters.NAMED_GROUPS.select(listed, provider, ownTest);
        }
        if (!protocols.equals(preset.protocols())) {
            warnBeaten(side.protocols().get(0).setting(), preset, "only TLS 1.3 has hybrid key exchange");
        }
        if (listed != null) {
            if (!listed.names().stream().allMatch(NamedGroups::isHybrid)) {
                warnBeaten(listed.setting(), preset, "it has a group that is not hybrid");
            }
            return Java20Parameters.NAMED_GROUPS.select(listed, provider, ownTest);
        }
        List<String> hybrid = NamedGroups.HYBRID.stream()
                .filter(ownTest != null ? ownTest : Java20Parameters.NAMED_GROUPS.test(provider))
                .toList();
        if (hybrid.isEmpty()) {
            throw preset.setting()
                    .error(
                            provider.getProvider().getName() + " on Java "
                                    + Runtime.version().feature() + " can't be held to hybrid ML-KEM key exchange.",
                            "Set " + settings.setting().child("provider")
                                    + " to Conscrypt and add org.conscrypt:conscrypt-openjdk-uber"
                                    + " 2.9 or later, or to BCJSSE and add org.bouncycastle:bctls-jdk18on."
                                    + " Or use the preset modern.");
        }
        return hybrid;
    }

    private void warnBeaten(Setting list, Preset preset, String why) {
        warnings.add(list, "This list overrides " + preset.setting() + ", and " + why + ". Remove one of the two.");
    }

    /**
     * {@code jdk.tls.client.protocols} and {@code jdk.tls.server.protocols} narrow the provider's default suites. Where
     * that leaves none for the context's protocols, the context rules.
     */
    private List<String> defaultSuites(Role role, @Nullable Preset preset, List<String> protocols) {
        List<String> suites = defaultSuites(provider, role, preset);
        if (protocols.stream()
                .anyMatch(protocol -> suites.stream().anyMatch(suite -> CipherSuites.worksWith(suite, protocol)))) {
            return suites;
        }
        try {
            // A context that is named for a version does not read those properties.
            SSLContext unrestricted = SSLContext.getInstance(CipherSuites.TLS_1_3, provider.getProvider());
            unrestricted.init(new KeyManager[0], new TrustManager[0], null);
            return defaultSuites(unrestricted, role, preset);
        } catch (GeneralSecurityException e) {
            // The check of the result says that no suite fits.
            return suites;
        }
    }

    private List<String> defaultSuites(SSLContext context, Role role, @Nullable Preset preset) {
        SSLEngine engine = context.createSSLEngine();
        engine.setUseClientMode(role == Role.CLIENT);
        return capabilities.allowedSuites(List.of(engine.getEnabledCipherSuites())).stream()
                .filter(suite -> !CipherSuites.isBroken(suite) && !(role == Role.SERVER && CipherSuites.isDated(suite)))
                .filter(suite -> preset == null || CipherSuites.isCurrent(suite))
                .toList();
    }

    /** Returns the protocols that can be negotiated. */
    private List<String> checkUsable(PolicySettings side, List<String> protocols, List<String> suites) {
        Setting protocolSetting = side.protocols().isEmpty()
                ? side.setting()
                : side.protocols().get(0).setting();
        Setting suiteSetting =
                side.suites().isEmpty() ? protocolSetting : side.suites().get(0).setting();
        List<String> forbidden =
                protocols.stream().filter(DisabledAlgorithms::forbids).toList();
        if (forbidden.size() == protocols.size()) {
            throw protocolSetting.error(
                    "The JVM's jdk.tls.disabledAlgorithms forbids every enabled protocol, " + protocols + ".",
                    "Enable TLSv1.3 or TLSv1.2.");
        }
        if (!forbidden.isEmpty()) {
            warnForbidden(protocolSetting, forbidden);
        }
        List<String> usable = protocols.stream()
                .filter(protocol -> !forbidden.contains(protocol)
                        && suites.stream().anyMatch(suite -> CipherSuites.worksWith(suite, protocol)))
                .toList();
        if (usable.isEmpty()) {
            throw suiteSetting.error(
                    "None of the enabled cipher suites " + Text.some(suites) + " works with the enabled protocols "
                            + protocols + ".",
                    "TLS 1.3 needs a suite such as TLS_AES_128_GCM_SHA256, and TLS 1.2 one with _WITH_ in its name.");
        }
        if (protocols.contains(CipherSuites.TLS_1_3) && !usable.contains(CipherSuites.TLS_1_3)) {
            warnings.add(
                    suiteSetting,
                    "No TLS 1.3 suite is enabled, which turns TLS 1.3 off."
                            + " Add one such as TLS_AES_128_GCM_SHA256, or leave TLSv1.3 out of "
                            + suiteSetting.spell("secureSocketProtocols") + " to say that this is meant.");
        }
        return usable;
    }
}
