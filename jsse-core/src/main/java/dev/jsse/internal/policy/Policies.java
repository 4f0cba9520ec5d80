package dev.jsse.internal.policy;

import dev.jsse.ClientAuthentication;
import dev.jsse.internal.Setting;
import dev.jsse.internal.Text;
import dev.jsse.internal.Warnings;
import dev.jsse.internal.policy.Policy.Role;
import dev.jsse.internal.settings.ContextSettings;
import dev.jsse.internal.settings.PolicySettings;
import dev.jsse.internal.settings.Selection;
import java.security.Security;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;

/** Resolves a context's lists and filters against what its provider offers. */
public final class Policies {

    private static final List<String> DEFAULT_PROTOCOLS = List.of(Suites.TLS_1_3, Suites.TLS_1_2);

    private final ContextSettings settings;
    private final SSLContext provider;
    private final SSLParameters supported;
    private final Warnings warnings;

    /** The context must be initialised; it is only asked what it supports and enables. */
    public Policies(ContextSettings settings, SSLContext provider, Warnings warnings) {
        this.settings = settings;
        this.provider = provider;
        this.supported = provider.getSupportedSSLParameters();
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
        List<String> knownProtocols = List.of(supported.getProtocols());
        List<String> protocols = new Selector(
                        "protocol",
                        knownProtocols,
                        DEFAULT_PROTOCOLS.stream()
                                .filter(knownProtocols::contains)
                                .toList())
                .select(side.protocols(), side.setting());
        List<String> suites = new Selector("cipher suite", List.of(supported.getCipherSuites()), defaultSuites(role))
                .select(side.suites(), side.setting());
        checkUsable(side, protocols, suites);
        boolean client = role == Role.CLIENT;
        return new Policy(
                role,
                protocols,
                suites,
                NewerParameters.NAMED_GROUPS.select(side.namedGroups(), provider),
                NewerParameters.SIGNATURE_SCHEMES.select(side.signatureSchemes(), provider),
                side.sessionTimeout(),
                client ? ClientAuthentication.NONE : settings.server().clientAuthentication(),
                client && settings.client().hostnameVerification(),
                client ? settings.client().sniHostNames() : List.of());
    }

    private List<String> defaultSuites(Role role) {
        SSLEngine engine = provider.createSSLEngine();
        engine.setUseClientMode(role == Role.CLIENT);
        return Stream.of(engine.getEnabledCipherSuites())
                .filter(suite -> !Suites.isBroken(suite) && !(role == Role.SERVER && Suites.isDated(suite)))
                .toList();
    }

    private void checkUsable(PolicySettings side, List<String> protocols, List<String> suites) {
        Setting protocolSetting = side.protocols().isEmpty()
                ? side.setting()
                : side.protocols().get(0).setting();
        Setting suiteSetting =
                side.suites().isEmpty() ? protocolSetting : side.suites().get(0).setting();
        List<String> forbidden =
                protocols.stream().filter(Policies::isForbidden).toList();
        if (forbidden.size() == protocols.size()) {
            throw protocolSetting.error(
                    "The JVM's jdk.tls.disabledAlgorithms forbids every enabled protocol, " + protocols + ".",
                    "Enable TLSv1.3 or TLSv1.2.");
        }
        if (!forbidden.isEmpty()) {
            warnings.add(
                    protocolSetting,
                    forbidden + " will not be negotiated: the JVM's jdk.tls.disabledAlgorithms forbids that.");
        }
        List<String> usable = protocols.stream()
                .filter(protocol -> !forbidden.contains(protocol)
                        && suites.stream().anyMatch(suite -> Suites.worksWith(suite, protocol)))
                .toList();
        if (usable.isEmpty()) {
            throw suiteSetting.error(
                    "None of the enabled cipher suites " + Text.some(suites) + " works with the enabled protocols "
                            + protocols + ".",
                    "TLS 1.3 needs a suite such as TLS_AES_128_GCM_SHA256, and TLS 1.2 one with _WITH_ in its name.");
        }
        if (protocols.contains(Suites.TLS_1_3) && !usable.contains(Suites.TLS_1_3)) {
            warnings.add(
                    suiteSetting,
                    "No TLS 1.3 suite is enabled, which turns TLS 1.3 off."
                            + " Add one such as TLS_AES_128_GCM_SHA256, or leave TLSv1.3 out of "
                            + suiteSetting.spell("secureSocketProtocols") + " to say that this is meant.");
        }
    }

    /** A provider lists such a protocol as supported, and then never negotiates it. */
    private static boolean isForbidden(String protocol) {
        String disabled = Objects.requireNonNullElse(Security.getProperty("jdk.tls.disabledAlgorithms"), "");
        return Stream.of(disabled.split(",")).anyMatch(entry -> entry.strip().equalsIgnoreCase(protocol));
    }
}
