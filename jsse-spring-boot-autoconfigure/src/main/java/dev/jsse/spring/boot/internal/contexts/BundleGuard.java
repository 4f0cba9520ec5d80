package dev.jsse.spring.boot.internal.contexts;

import dev.jsse.AcmeChallenge;
import dev.jsse.ClientAuthentication;
import dev.jsse.internal.Setting;
import dev.jsse.internal.context.DefaultTlsSide;
import dev.jsse.internal.settings.AcmeSettings;
import dev.jsse.internal.settings.AllowedPeers;
import dev.jsse.internal.settings.ContextSettings;
import dev.jsse.internal.settings.PolicySettings;
import dev.jsse.internal.settings.Selection;
import dev.jsse.internal.trust.ChainValidator;
import dev.jsse.spring.boot.internal.boot.WarningLog;
import dev.jsse.spring.boot.internal.contexts.BundleUsage.Part;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.core.env.Environment;

/**
 * Stops a library that takes a bundle apart, if the context has a setting that only its {@code SSLContext} applies.
 * Code that asks for a bundle by itself may apply that setting too, so it gets a warning.
 */
final class BundleGuard {

    /** Spring's own prefixes. A bundle that is named under any other is taken to be used by another starter. */
    private static final List<String> SPRING_PREFIXES = List.of("spring.", "server.", "management.");

    private final String bundle;
    private final boolean server;
    private final Setting sideSetting;
    private final DefaultTlsSide side;
    private final ContextSettings settings;
    private final Environment environment;
    private final BundleUsage usage;
    private final Set<String> warned = ConcurrentHashMap.newKeySet();

    BundleGuard(
            String bundle, DefaultTlsSide side, ContextSettings settings, Environment environment, BundleUsage usage) {
        this.bundle = bundle;
        this.server = SideBundle.isServer(bundle);
        this.sideSetting = settings.setting().child(server ? "serverParameters" : "clientParameters");
        this.side = side;
        this.settings = settings;
        this.environment = environment;
        this.usage = usage;
    }

    /** Whether a peer must pass checks that a trust store can't express. */
    static boolean checksMoreThanAnchors(ContextSettings settings, ChainValidator trust, boolean server) {
        return settings.trust().checksPath()
                || !trust.crls().isEmpty()
                || trust.hasTrustDomains()
                || settings.trust().ready() != null
                || !allowedPeers(settings, server).names().isEmpty();
    }

    /** Notes who takes a part. For the managers and the stores, it throws or warns if they lack a setting. */
    void take(Part part) {
        String caller = usage.record(part);
        if (part != Part.MANAGERS && part != Part.STORES) {
            return;
        }
        Setting refused = unenforced(part);
        Setting unenforced = refused != null ? refused : sessionTimeout();
        if (unenforced == null || warned.contains(caller + " " + unenforced)) {
            return;
        }
        List<String> properties = new BundleReferences(environment).of(bundle);
        String problem = caller + " takes only the " + (part == Part.STORES ? "stores" : "managers")
                + " of the bundle '" + bundle + "', and they don't support this setting."
                + (part == Part.STORES && !trust().crls().isEmpty() ? " A trust store can't enforce a CRL." : "")
                + (properties.isEmpty() ? "" : " The bundle is named by " + String.join(" and ", properties) + ".");
        boolean library = caller.startsWith("org.springframework.")
                || properties.stream().anyMatch(key -> SPRING_PREFIXES.stream().noneMatch(key::startsWith));
        if (library && refused != null) {
            throw unenforced.error(problem, BundleAdvice.of(caller, "this setting"));
        }
        warned.add(caller + " " + unenforced);
        WarningLog.warn(
                getClass(),
                unenforced + ": " + problem + " "
                        + (library
                                ? BundleAdvice.of(caller, "this setting")
                                : "Use the bundle's createSslContext(), or apply the setting there too."));
    }

    /** The first setting that the part does not carry. */
    private @Nullable Setting unenforced(Part part) {
        PolicySettings policy =
                server ? settings.server().policy() : settings.client().policy();

        if (side.clientAuthentication() != ClientAuthentication.NONE) {
            return sideSetting.child("clientAuthentication");
        }
        AcmeSettings acme = settings.acme();
        if (server && acme != null && (part == Part.STORES || acme.challenge() == AcmeChallenge.TLS_ALPN_01)) {
            // There are no stores before the first order, and only our own engines see a challenge.
            return part == Part.STORES ? acme.setting() : acme.setting().child("challenge");
        }
        if (!side.sniHostNames().isEmpty()) {
            return sideSetting.child("sniHostNames");
        }
        if (!side.namedGroups().isEmpty()) {
            return settingOf(policy.namedGroups());
        }
        if (!side.signatureSchemes().isEmpty()) {
            return settingOf(policy.signatureSchemes());
        }
        if (part == Part.STORES && checksMoreThanAnchors(settings, trust(), server)) {
            return allowedPeers(settings, server).names().isEmpty()
                    ? settings.setting().child("trustManagers")
                    : sideSetting.child("allowedPeers");
        }
        return null;
    }

    /** The session timeout draws only a warning, because it does not decide which peers are accepted. */
    private @Nullable Setting sessionTimeout() {
        return side.sessionTimeout()
                .map(timeout -> timeout.equals(settings.shared().sessionTimeout()) ? settings.setting() : sideSetting)
                .map(written -> written.child("sessionTimeout"))
                .orElse(null);
    }

    private ChainValidator trust() {
        return side.generation().trust();
    }

    private Setting settingOf(Selection.@Nullable Listed list) {
        return list == null ? settings.setting() : list.setting();
    }

    private static AllowedPeers allowedPeers(ContextSettings settings, boolean server) {
        return server ? settings.server().allowedPeers() : settings.client().allowedPeers();
    }
}
