package dev.jsse.internal.material;

import dev.jsse.TlsConfigurationException;
import dev.jsse.internal.Parts;
import dev.jsse.internal.Text;
import dev.jsse.internal.Warnings;
import dev.jsse.internal.material.format.ContentReader;
import dev.jsse.internal.material.format.Contents;
import dev.jsse.internal.material.format.Password;
import dev.jsse.internal.material.format.ReloadCache;
import dev.jsse.internal.material.format.StorePurpose;
import dev.jsse.internal.material.resource.CrlDownload;
import dev.jsse.internal.material.resource.Resource;
import dev.jsse.internal.material.resource.ResourceOrigin;
import dev.jsse.internal.settings.KeySettings;
import dev.jsse.internal.settings.ResourceSettings;
import dev.jsse.internal.settings.StoreSettings;
import java.security.KeyStore;
import java.security.cert.X509CRL;
import java.security.cert.X509Certificate;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Reads keys, certificates and CRLs. */
public final class Stores {

    private Stores() {}

    /** The store as a user of {@code createKeyStore()} expects it: a provider's own, which can be changed and saved. */
    public static KeyStore keyStore(StoreSettings settings, ResourceSnapshot inputs, Warnings warnings) {
        StoreSource source = StoreSource.read(
                settings, null, StorePurpose.STORE, inputs, Parts.first(), new ReloadCache(), warnings);
        KeyStore store = source.main().store();
        return store != null && !source.isSplit() ? store : KeyStoreConverter.of(source, warnings);
    }

    /** The keys of all stores in their order, or only the one that the alias names. Only ACME may have none yet. */
    public static List<Identity> identities(KeySettings settings, ResourceSnapshot inputs, Warnings warnings) {
        Password keyPassword = new Password(settings.setting().child("keyPassword"), settings.keyPassword());
        KeySettings.Alias alias = settings.alias();
        // With an alias the cache would hold on to keys that are not in use.
        ReloadCache cache = alias == null ? inputs.cache() : new ReloadCache();
        Stream<IdentityLoader> keyrings = settings.stores().stream()
                .map(store -> new IdentityLoader(
                        StoreSource.read(
                                store, keyPassword, StorePurpose.IDENTITY, inputs, Parts.first(), cache, warnings),
                        cache));
        Stream<Identity> ordered = Stream.ofNullable(settings.acme())
                .flatMap(acme -> AcmeFiles.identities(acme, inputs, warnings).stream());
        return alias == null
                ? Stream.concat(keyrings.flatMap(keyring -> keyring.openAll(warnings).stream()), ordered)
                        .toList()
                : named(alias, keyrings.toList(), warnings);
    }

    /**
     * The certificates to trust. Only an optional store may have none, or a source after start-up.
     *
     * @param files lets the files of a directory fail one by one
     * @param crls is given the CRLs that lie in the store, even if its certificates fail to load
     */
    public static List<X509Certificate> anchors(
            StoreSettings settings, ResourceSnapshot inputs, Parts files, Consumer<X509CRL> crls, Warnings warnings) {
        try {
            StoreSource source =
                    StoreSource.read(settings, null, StorePurpose.TRUST, inputs, files, new ReloadCache(), warnings);
            source.main().crls().forEach(crls);
            boolean empty = source.main().allCertificates().isEmpty();
            if (empty && settings.source() != null) {
                return withdrawn(source.main().origin(), files, warnings);
            }
            return empty && settings.optional() ? List.of() : TrustAnchors.of(source, warnings);
        } catch (TlsConfigurationException e) {
            if (!couldBeOptional(settings)) {
                throw e;
            }
            throw new TlsConfigurationException(
                    e.getSetting(),
                    e.getProblem(),
                    e.getFix() + " If the store may be absent or empty, set "
                            + settings.setting().child("optional") + " to true.",
                    e.getCause());
        }
    }

    /**
     * An empty file may be half-written, but a source's update is whole, and a source reports its failures separately.
     * So an update with no CA is meant. At start-up it is more likely a source that was named by mistake.
     */
    private static List<X509Certificate> withdrawn(ResourceOrigin source, Parts parts, Warnings warnings) {
        if (!parts.isReload()) {
            throw source.error("gives no trusted certificate.", "Correct the source, or name another.");
        }
        source.warn(warnings, "has withdrawn all its CAs. The next start-up fails unless it gives one again.");
        return List.of();
    }

    /** Whether a user's trust store is a file or directory that is absent or empty. */
    private static boolean couldBeOptional(StoreSettings settings) {
        ResourceSettings resource = settings.resource();
        if (resource == null || !resource.setting().equals(settings.setting().child("resource"))) {
            return false;
        }
        try {
            Resource place = Resource.locateOptional(resource);
            return place.isWatchable() && place.read(warning -> {}).isEmpty();
        } catch (TlsConfigurationException anotherFault) {
            return false;
        }
    }

    /** The CRLs in a resource. Never empty. */
    public static List<X509CRL> crls(
            ResourceSettings resource, ResourceSnapshot inputs, Parts files, Warnings warnings) {
        Resource place = inputs.locateCrl(resource);
        Contents contents = ContentReader.read(place.origin(), inputs.read(place, warnings), files, inputs.cache());
        inputs.noteStartDates(contents);
        if (contents.crls().isEmpty()) {
            throw UnwantedContent.lacking(contents, Contents.Kind.CRL, "Name the CRL that the CA publishes.");
        }
        if (place instanceof CrlDownload download) {
            download.offer(contents.crls());
        }
        UnwantedContent.warn(contents, warnings, Contents.Kind.CRL);
        return List.copyOf(contents.crls());
    }

    private static List<Identity> named(KeySettings.Alias wanted, List<IdentityLoader> keyrings, Warnings warnings) {
        record Match(IdentityLoader keyring, String alias) {}
        List<Match> matches = keyrings.stream()
                .flatMap(keyring -> keyring.aliases().stream().map(alias -> new Match(keyring, alias)))
                .filter(match -> match.alias().equalsIgnoreCase(wanted.name()))
                .sorted(Comparator.comparing(match -> !match.alias().equals(wanted.name())))
                .toList();
        String name = "'" + Text.printable(wanted.name()) + "'";
        if (matches.isEmpty()) {
            List<String> aliases = keyrings.stream()
                    .flatMap(keyring -> keyring.aliases().stream())
                    .distinct()
                    .toList();
            String place =
                    keyrings.size() == 1 ? keyrings.get(0).origin().inSentence() : "the " + keyrings.size() + " stores";
            throw wanted.setting()
                    .error(
                            "No private key in " + place + " has the alias " + name + ".",
                            "Use one of " + Text.some(aliases)
                                    + Text.nearest(wanted.name(), aliases)
                                            .filter(nearest -> aliases.size() > 1)
                                            .map(nearest -> " (the nearest is '" + Text.printable(nearest) + "')")
                                            .orElse("")
                                    + ", or remove the setting.");
        }
        Match first = matches.get(0);
        if (matches.size() > 1) {
            warnings.add(
                    wanted.setting(),
                    "Several keys have the alias " + name + ". The one in "
                            + first.keyring().origin().inSentence() + " is used.");
        }
        return first.keyring().open(Set.of(first.alias()), warnings);
    }
}
