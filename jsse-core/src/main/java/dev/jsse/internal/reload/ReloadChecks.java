package dev.jsse.internal.reload;

import dev.jsse.internal.Certificates;
import dev.jsse.internal.Setting;
import dev.jsse.internal.generation.KnownIssuers;
import dev.jsse.internal.generation.LoadedMaterial;
import dev.jsse.internal.material.Expiry;
import dev.jsse.internal.material.Identity;
import dev.jsse.internal.settings.AcmeSettings;
import dev.jsse.internal.settings.ContextSettings;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.Set;
import java.util.stream.Collectors;

/** Refuses a new identity that is out of date, where the one in use is not. At start-up it is a warning. */
final class ReloadChecks {

    private ReloadChecks() {}

    static void check(LoadedMaterial current, LoadedMaterial next, ContextSettings settings) {
        Instant now = Instant.now();
        Set<X509Certificate> inUse = current.identities().all().stream()
                .flatMap(identity -> identity.chain().stream())
                .collect(Collectors.toSet());
        Set<Setting> goodStores = current.identities().all().stream()
                .filter(identity -> Certificates.isValidAt(identity.leaf(), now))
                .map(Identity::setting)
                .collect(Collectors.toSet());
        KnownIssuers issuers = new KnownIssuers(next);
        for (Identity identity : next.identities().all()) {
            if (next.identities().hasValidSuccessor(identity, now)) {
                continue;
            }
            for (X509Certificate certificate : issuers.needed(identity, now)) {
                if (!Certificates.isValidAt(certificate, now)
                        && !inUse.contains(certificate)
                        && goodStores.contains(identity.setting())) {
                    throw Expiry.ofReplacement(identity.setting(), certificate);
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
    }

    private static boolean hasKeyFrom(Setting source, LoadedMaterial generation) {
        return generation.identities().all().stream()
                .anyMatch(identity -> identity.setting().equals(source));
    }
}
