package dev.jsse.internal.generation;

import dev.jsse.ClientAuthentication;
import dev.jsse.internal.Certificates;
import dev.jsse.internal.Setting;
import dev.jsse.internal.Warnings;
import dev.jsse.internal.identity.Curves;
import dev.jsse.internal.identity.Identities;
import dev.jsse.internal.material.Identity;
import dev.jsse.internal.policy.Policy;
import dev.jsse.internal.settings.ContextSettings;
import java.security.interfaces.ECPublicKey;
import java.util.List;

/** Warns of settings that are honoured, but are risky or do less than they seem to. */
public final class RiskWarnings {

    private RiskWarnings() {}

    public static void aboutSettings(ContextSettings settings, Policy shared, Warnings warnings) {
        Setting root = settings.setting();
        if (!settings.client().hostnameVerification()) {
            warnings.add(
                    root.child("clientParameters").child("hostnameVerification"),
                    "Host names are not checked, so "
                            + (settings.client().allowedPeers().names().isEmpty()
                                    ? "any server with a trusted certificate"
                                    : "each allowed peer")
                            + " can pose as any other.");
        }
        if (settings.server().clientAuthentication() != ClientAuthentication.NONE
                && settings.trust().defaultTrust()) {
            warnings.add(
                    root.child("serverParameters").child("clientAuthentication"),
                    "Clients are checked against the JVM's default trust, so"
                            + " any public CA's certificate will do. Trust only your own CA in "
                            + settings.trust().setting() + ".");
        }
        if (settings.algorithm().contains("v")
                && !shared.protocols().equals(List.of(settings.algorithm()))
                && settings.shared().protocols().isEmpty()) {
            warnings.add(
                    root.child("secureSocketProtocol"),
                    "This only names the SSLContext algorithm, and does not choose among " + shared.protocols()
                            + ". To do that, set " + root.child("secureSocketProtocols") + ".");
        }
    }

    public static void aboutKeys(Generation generation, Policy server, Warnings warnings) {
        Identities identities = generation.identities();
        if (generation.context().getProvider().getName().equals("SunJSSE")) {
            identities.all().forEach(identity -> aboutCurve(identity, warnings));
        }
        for (Identity identity : identities.forServers()) {
            String algorithm = identity.leaf().getPublicKey().getAlgorithm();
            if (!server.canUse(algorithm)) {
                warnings.add(
                        identity.setting(),
                        "No enabled cipher suite can use the " + algorithm + " key of "
                                + Certificates.subject(identity.leaf())
                                + ", so a server can't present it. Enable TLS 1.3 or a suite for that kind of key.");
            }
        }
    }

    private static void aboutCurve(Identity identity, Warnings warnings) {
        if (identity.leaf().getPublicKey() instanceof ECPublicKey key && !Curves.isUsual(key)) {
            warnings.add(
                    identity.setting(),
                    "The key of " + Certificates.subject(identity.leaf())
                            + " is on a curve that the JDK's TLS can't use, so no handshake can present it."
                            + " Use P-256, P-384 or P-521.");
        }
    }
}
