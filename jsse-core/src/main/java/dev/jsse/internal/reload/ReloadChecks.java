package dev.jsse.internal.reload;

import dev.jsse.internal.Certificates;
import dev.jsse.internal.Setting;
import dev.jsse.internal.generation.Generation;
import dev.jsse.internal.generation.Issuers;
import dev.jsse.internal.material.Identity;
import dev.jsse.internal.settings.AcmeSettings;
import dev.jsse.internal.settings.ContextSettings;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.Set;
import java.util.stream.Collectors;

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
        Issuers issuers = new Issuers(next);
        for (Identity identity : next.identities().all()) {
            if (next.identities().hasValidSuccessor(identity, now)) {
                continue;
            }
            for (X509Certificate certificate : issuers.needed(identity, now)) {
                if (!Certificates.isValidAt(certificate, now)
                        && !inUse.contains(certificate)
                        && goodStores.contains(identity.setting())) {
                    throw identity.setting().error(outOfDate(certificate), FIX);
                }
            }
        }
        AcmeSettings acme = settings.acme();
        if (acme != null && hasKeyFrom(acme.setting(), current) && !hasKeyFrom(acme.setting(), next)) {
            throw acme.setting()
                    .error(
                            "There is no certificate in " + acme.identityFile() + ".",
                            "Put it back, or wait for the next order.");
        }
        Setting trust = settings.trust().setting();
        if (hasValidAnchor(current, now) && !hasValidAnchor(next, now)) {
            throw trust.error(outOfDate(next.trust().configured().get(0)), FIX);
        }
        if (settings.trust().ready() == null && trustsAny(current) && !trustsAny(next)) {
            throw trust.error(
                    "The JVM's default trust store has come to hold no certificate.",
                    "Check the file that javax.net.ssl.trustStore names, and its password.");
        }
        next.trust().checkListsAgainst(current.trust(), now);
    }

    private static boolean hasKeyFrom(Setting source, Generation generation) {
        return generation.identities().all().stream()
                .anyMatch(identity -> identity.setting().equals(source));
    }

    private static boolean trustsAny(Generation generation) {
        return generation.trust().getAcceptedIssuers().length > 0;
    }

    private static boolean hasValidAnchor(Generation generation, Instant now) {
        return generation.trust().configured().stream().anyMatch(anchor -> Certificates.isValidAt(anchor, now));
    }

    private static String outOfDate(X509Certificate certificate) {
        return "The new certificate " + Certificates.subject(certificate) + " has expired or is not valid yet: it "
                + Certificates.validity(certificate) + ".";
    }
}
