package dev.jsse.internal.reload;

import dev.jsse.internal.Certificates;
import dev.jsse.internal.Setting;
import dev.jsse.internal.Text;
import dev.jsse.internal.generation.Generation;
import dev.jsse.internal.material.Identity;
import dev.jsse.internal.settings.ContextSettings;
import java.security.cert.X509CRL;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Collectors;
import javax.security.auth.x500.X500Principal;

/**
 * Refuses new material that loads but is out of date, where the material in use is not. At start-up it is a warning.
 */
final class ReloadChecks {

    private static final String FIX = "Put a current one in its place.";

    private ReloadChecks() {}

    static void check(Generation current, Generation next, ContextSettings settings) {
        Instant now = Instant.now();
        Set<X509Certificate> inUse = current.identities().all().stream()
                .flatMap(identity -> identity.chain().stream())
                .collect(Collectors.toSet());
        Set<Setting> goodStores = current.identities().all().stream()
                .filter(identity -> Certificates.isValidAt(identity.leaf(), now))
                .map(Identity::setting)
                .collect(Collectors.toSet());
        for (Identity identity : next.identities().all()) {
            for (X509Certificate certificate : identity.chain()) {
                if (!Certificates.isValidAt(certificate, now)
                        && !inUse.contains(certificate)
                        && goodStores.contains(identity.setting())) {
                    throw identity.setting().error(outOfDate(certificate), FIX);
                }
            }
        }
        Setting trust = settings.trust().setting();
        if (hasValidAnchor(current, now) && !hasValidAnchor(next, now)) {
            throw trust.error(outOfDate(next.trust().configured().get(0)), FIX);
        }
        Set<X500Principal> stale = new HashSet<>(next.trust().staleCrlIssuers(now));
        stale.retainAll(current.trust().crls().stream()
                .map(X509CRL::getIssuerX500Principal)
                .toList());
        stale.removeAll(current.trust().staleCrlIssuers(now));
        if (!stale.isEmpty()) {
            throw trust.child("revocation")
                    .child("crls")
                    .error("The new CRL of " + Text.some(stale) + " is stale.", FIX);
        }
    }

    private static boolean hasValidAnchor(Generation generation, Instant now) {
        return generation.trust().configured().stream().anyMatch(anchor -> Certificates.isValidAt(anchor, now));
    }

    private static String outOfDate(X509Certificate certificate) {
        return "The new certificate " + Certificates.subject(certificate) + " has expired or is not valid yet: it "
                + Certificates.validity(certificate) + ".";
    }
}
