package dev.jsse.internal.trust;

import dev.jsse.internal.Certificates;
import dev.jsse.internal.Parts;
import dev.jsse.internal.Warnings;
import dev.jsse.internal.material.Expiry;
import dev.jsse.internal.material.ResourceSnapshot;
import dev.jsse.internal.material.Stores;
import dev.jsse.internal.settings.ResourceSettings;
import dev.jsse.internal.settings.SourceSettings;
import dev.jsse.internal.settings.StoreSettings;
import dev.jsse.internal.settings.TrustSettings;
import dev.jsse.internal.trust.crl.CrlChecks;
import java.security.cert.X509CRL;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * What the trust stores and the CRL resources hold. At a reload, each of them and each file of a directory can fail
 * without holding back the others.
 */
record TrustMaterial(Anchors anchors, CrlChecks.Found crls) {

    /** At start-up, no anchors are in use. */
    static TrustMaterial read(
            TrustSettings settings,
            ResourceSnapshot inputs,
            Parts parts,
            List<X509Certificate> inUse,
            Warnings warnings) {
        int failures = parts.failures().size();
        List<X509CRL> storeCrls = new ArrayList<>();
        Anchors anchors = parts.load(
                settings.setting(),
                stores -> checked(anchors(settings, inputs, stores, storeCrls::add, warnings), inUse, settings),
                Anchors.NONE);
        List<X509CRL> crls = new ArrayList<>();
        for (ResourceSettings resource : settings.crls()) {
            // No CRL is remembered here: CrlChecks keeps those that are in use.
            parts.load(resource.setting(), files -> crls.addAll(Stores.crls(resource, inputs, files, warnings)), false);
        }
        return new TrustMaterial(
                anchors, new CrlChecks.Found(crls, storeCrls, parts.failures().size() == failures));
    }

    private static Anchors anchors(
            TrustSettings settings, ResourceSnapshot inputs, Parts stores, Consumer<X509CRL> crls, Warnings warnings) {
        List<Anchors> anchors = new ArrayList<>();
        for (StoreSettings store : settings.stores()) {
            SourceSettings source = store.source();
            anchors.add(stores.load(
                    store,
                    files -> {
                        List<X509Certificate> all = Stores.anchors(store, inputs, files, crls, warnings);
                        return source == null ? Anchors.of(all) : Anchors.of(all, inputs.materialOf(source));
                    },
                    Anchors.NONE));
        }
        return Anchors.merge(anchors);
    }

    /** Refuses anchors that are all out of date in place of good ones. Merely removing the good ones is no fault. */
    private static Anchors checked(Anchors anchors, List<X509Certificate> inUse, TrustSettings settings) {
        if (anyIsValid(inUse) && !anyIsValid(anchors.all())) {
            for (X509Certificate anchor : anchors.all()) {
                if (!inUse.contains(anchor)) {
                    throw Expiry.ofReplacement(settings.setting(), anchor);
                }
            }
        }
        return anchors;
    }

    private static boolean anyIsValid(List<X509Certificate> certificates) {
        Instant now = Instant.now();
        return certificates.stream().anyMatch(certificate -> Certificates.isValidAt(certificate, now));
    }
}
