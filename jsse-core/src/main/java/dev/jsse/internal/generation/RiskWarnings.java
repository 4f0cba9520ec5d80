package dev.jsse.internal.generation;

import dev.jsse.ClientAuthentication;
import dev.jsse.internal.Setting;
import dev.jsse.internal.Warnings;
import dev.jsse.internal.policy.Policy;
import dev.jsse.internal.settings.AllowedPeers;
import dev.jsse.internal.settings.ContextSettings;
import java.util.List;

/** Warns of settings that are honoured, but are risky or do less than they seem to. */
public final class RiskWarnings {

    private RiskWarnings() {}

    public static void aboutSettings(ContextSettings settings, Policy shared, Warnings warnings) {
        Setting root = settings.setting();
        List<String> peers = settings.client().allowedPeers().names();
        // One exact name identifies the server as well as its host name would, and leaves no other to pose as.
        boolean onePeer = peers.size() == 1 && AllowedPeers.isExactName(peers.get(0));
        if (!settings.client().hostnameVerification() && !settings.client().bySpiffeId() && !onePeer) {
            warnings.add(
                    root.child("clientParameters").child("hostnameVerification"),
                    "Host names are not checked, so "
                            + (peers.isEmpty()
                                    ? "any server with a "
                                            + (settings.trust().pins().isEmpty() ? "trusted certificate" : "pinned key")
                                    : "each allowed peer")
                            + " can pose as any other.");
        }
        if (settings.server().clientAuthentication() != ClientAuthentication.NONE
                && settings.trust().admitsAnyClientOfJvmCas()) {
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
}
