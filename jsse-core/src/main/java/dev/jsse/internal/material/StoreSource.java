package dev.jsse.internal.material;

import dev.jsse.internal.Jca;
import dev.jsse.internal.Parts;
import dev.jsse.internal.Warnings;
import dev.jsse.internal.material.format.ContentReader;
import dev.jsse.internal.material.format.Contents;
import dev.jsse.internal.material.format.Password;
import dev.jsse.internal.material.format.ProviderStores;
import dev.jsse.internal.material.format.ReloadCache;
import dev.jsse.internal.material.format.SourceContents;
import dev.jsse.internal.material.format.StorePurpose;
import dev.jsse.internal.material.resource.Document;
import dev.jsse.internal.material.resource.Resource;
import dev.jsse.internal.settings.ResourceSettings;
import dev.jsse.internal.settings.SourceSettings;
import dev.jsse.internal.settings.StoreSettings;
import java.security.KeyStore;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One store's resources, read but not yet checked.
 *
 * @param main what {@code resource} holds
 * @param keys what {@code privateKey} holds, or else the same
 * @param keyPassword null where no such setting exists
 */
record StoreSource(
        StoreSettings settings,
        Contents main,
        Contents keys,
        @Nullable Password keyPassword) {

    static StoreSource read(
            StoreSettings settings,
            @Nullable Password keyPassword,
            StorePurpose purpose,
            ResourceSnapshot inputs,
            Parts files,
            ReloadCache cache,
            Warnings warnings) {
        SourceSettings source = settings.source();
        if (source != null) {
            Contents contents = SourceContents.of(source, inputs.materialOf(source), purpose);
            inputs.noteStartDates(contents);
            return new StoreSource(settings, contents, contents, keyPassword);
        }
        KeyStore ready = settings.ready();
        if (ready != null) {
            Contents contents = ProviderStores.ready(ready, settings);
            return new StoreSource(settings, contents, contents, keyPassword);
        }
        String type = settings.type();
        if (type != null) {
            // Content may overrule a type, but one that does not exist is a mistake.
            ProviderStores.instance(settings, type);
        }
        ResourceSettings resource = settings.resource();
        ResourceSettings privateKey = settings.privateKey();
        boolean providerSpecific = ProviderStores.isProviderSpecific(type);
        if (privateKey != null && providerSpecific) {
            throw privateKey.setting().error("A store of type " + type + " has its own keys.", "Remove this setting.");
        }
        if (privateKey != null && purpose == StorePurpose.TRUST) {
            // Not an error, since one bean may describe both a key store and a trust store.
            warnings.add(privateKey.setting(), "Trust has no use for a private key, so it is not read.");
            privateKey = null;
        }
        if (resource == null && privateKey == null && !providerSpecific && purpose != StorePurpose.STORE) {
            throw settings.setting()
                    .child("resource")
                    .error(
                            "No resource is set, so the store is empty.",
                            "Name a file, or set a type such as PKCS11 that needs none.");
        }
        // NONE is how the JDK's own settings say that there is no file.
        ResourceSettings first = resource == null
                ? privateKey
                : providerSpecific && resource.text().equals("NONE") ? null : resource;
        if (first == null) {
            Contents contents = ProviderStores.withoutResource(settings);
            return new StoreSource(settings, contents, contents, keyPassword);
        }
        // Both are read before either is parsed, so that a rotation is seen as one change.
        boolean optional = settings.optional() && purpose == StorePurpose.TRUST;
        Resource mainResource = optional ? inputs.locateOptional(first) : inputs.locate(first);
        List<Document> mainBytes = inputs.read(mainResource, warnings);
        if (optional && mainBytes.isEmpty()) {
            Contents nothing = ContentReader.read(mainResource.origin(), mainBytes, files, cache);
            return new StoreSource(settings, nothing, nothing, keyPassword);
        }
        Resource keyResource = resource == null || privateKey == null ? null : inputs.locate(privateKey);
        List<Document> keyBytes = keyResource == null ? List.of() : inputs.read(keyResource, warnings);
        Contents main =
                ContentReader.read(mainResource.origin(), mainBytes, settings, keyPassword, purpose, files, cache);
        Contents keys = keyResource == null
                ? main
                : ContentReader.read(
                        keyResource.origin(), keyBytes, settings, keyPassword, StorePurpose.IDENTITY, files, cache);
        checkProvider(settings, main, keys);
        inputs.noteStartDates(main);
        return new StoreSource(settings, main, keys, keyPassword);
    }

    /** Whether the key is kept apart from its certificates. */
    boolean isSplit() {
        return !main.equals(keys);
    }

    /** A named provider gets no help from Bouncy Castle, so it may see less than the file holds. */
    String providerHint() {
        return settings.provider() == null || ProviderStores.isProviderSpecific(settings.type())
                ? ""
                : " If the file has it, remove " + settings.setting().child("provider")
                        + ", which limits what is read.";
    }

    private static void checkProvider(StoreSettings settings, Contents main, Contents keys) {
        String provider = settings.provider();
        if (provider != null && main.store() == null && keys.store() == null) {
            Jca.provider(settings.setting(), provider);
            throw settings.setting()
                    .child("provider")
                    .error(
                            main.origin().name() + " is not a key store, so the provider " + provider
                                    + " would have no part in it.",
                            "Remove this setting.");
        }
    }
}
