package dev.jsse.internal.settings;

import dev.jsse.CertificateSource;
import dev.jsse.KeyManagersParameters;
import dev.jsse.KeyStoreParameters;
import dev.jsse.OcspMode;
import dev.jsse.RevocationParameters;
import dev.jsse.TrustManagersParameters;
import dev.jsse.internal.Setting;
import dev.jsse.internal.Text;
import dev.jsse.internal.Warnings;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.net.ssl.TrustManager;
import javax.net.ssl.X509TrustManager;
import org.jspecify.annotations.Nullable;

/** Reads the parameters that say where keys and trust come from. */
final class MaterialReader {

    private static final Pattern PIN = Pattern.compile("sha256//?([A-Za-z0-9+/]{42}[AEIMQUYcgkosw048])=?");

    private MaterialReader() {}

    static StoreSettings store(KeyStoreParameters bean, SettingsScope scope) {
        return new StoreSettings(
                scope.setting(),
                scope.resource("resource", bean.getResource()),
                scope.resource("privateKey", bean.getPrivateKey()),
                scope.secret("password", bean.getPassword()),
                scope.text("type", bean.getType()),
                scope.text("provider", bean.getProvider()),
                bean.getKeyStore(),
                null,
                scope.flag("optional", bean.getOptional(), false));
    }

    /** With no store there is no identity, as in Camel. */
    static @Nullable KeySettings keys(
            KeyManagersParameters bean, SettingsScope scope, KeySettings.@Nullable Alias alias) {
        List<StoreSettings> stores = stores(bean.getKeyStore(), bean.getKeyStores(), bean.getSource(), scope);
        for (StoreSettings store : stores) {
            if (store.optional()) {
                throw store.setting()
                        .child("optional")
                        .error("Only a trust store can be optional.", "Remove this setting.");
            }
        }
        if (stores.isEmpty()) {
            String fix = "Set " + scope.child("keyStore").child("resource") + ".";
            if (alias != null) {
                throw scope.setting().error("No key store is given, in which to find " + alias.setting() + ".", fix);
            }
            if (Stream.of(bean.getKeyPassword(), bean.getProvider(), bean.getAlgorithm())
                    .anyMatch(Objects::nonNull)) {
                Warnings.logged().add(scope.setting(), "No key store is given, so there is no identity. " + fix);
            }
            return null;
        }
        return new KeySettings(
                scope.setting(),
                stores,
                scope.secret("keyPassword", bean.getKeyPassword()),
                scope.text("provider", bean.getProvider()),
                scope.text("algorithm", bean.getAlgorithm()),
                alias);
    }

    /**
     * @param extra stores that are trusted before those of the bean
     * @param clientsListed whether the server has allowed peers
     */
    static TrustSettings trust(
            TrustManagersParameters bean, SettingsScope scope, List<StoreSettings> extra, boolean clientsListed) {
        List<StoreSettings> stores = Stream.concat(
                        extra.stream(),
                        stores(bean.getKeyStore(), bean.getKeyStores(), bean.getSource(), scope).stream())
                .toList();
        RevocationParameters revocation =
                Objects.requireNonNullElseGet(bean.getRevocation(), RevocationParameters::new);
        SettingsScope revocationScope = scope.enter("revocation", revocation);
        X509TrustManager ready = ready(bean.getTrustManager(), scope.child("trustManager"));
        boolean defaultTrust =
                scope.flag("includeDefaultTrust", bean.getIncludeDefaultTrust(), stores.isEmpty() && ready == null);
        TrustSettings trust = new TrustSettings(
                scope.setting(),
                stores,
                defaultTrust,
                scope.text("provider", bean.getProvider()),
                scope.text("algorithm", bean.getAlgorithm()),
                ready,
                revocationScope.resources("crls", revocation.getCrls()),
                ocsp(revocation.getOcsp(), revocationScope),
                pins(bean.getPins(), scope),
                clientsListed);
        if (ready != null
                && (!stores.isEmpty()
                        || defaultTrust
                        || trust.checksPath()
                        || trust.provider() != null
                        || trust.algorithm() != null)) {
            throw scope.child("trustManager")
                    .error(
                            "A ready trust manager decides alone, so the other trust settings would be ignored.",
                            "Remove either it or them.");
        }
        if (ready == null && stores.isEmpty() && !defaultTrust) {
            throw scope.child("includeDefaultTrust")
                    .error(
                            "Without the JVM's trust and without a store, nobody is trusted.",
                            "Set " + scope.child("keyStore").child("resource") + ".");
        }
        return trust;
    }

    private static List<StoreSettings> stores(
            @Nullable KeyStoreParameters first,
            List<KeyStoreParameters> more,
            @Nullable CertificateSource source,
            SettingsScope scope) {
        List<StoreSettings> stores = new ArrayList<>();
        if (first != null) {
            stores.add(store(first, scope.enter("keyStore", first)));
        }
        for (int i = 0; i < more.size(); i++) {
            stores.add(store(more.get(i), scope.enter(scope.child("keyStores").item(i), more.get(i))));
        }
        if (source != null) {
            stores.add(new SourceSettings(scope.setting(), source).asStore());
        }
        return List.copyOf(stores);
    }

    private static @Nullable X509TrustManager ready(@Nullable TrustManager manager, Setting setting) {
        if (manager == null || manager instanceof X509TrustManager) {
            return (X509TrustManager) manager;
        }
        throw setting.error(
                manager.getClass().getName() + " can't validate certificates.", "Give an X509TrustManager.");
    }

    private static OcspMode ocsp(@Nullable String raw, SettingsScope scope) {
        // YAML reads a bare "off" as false.
        return "false".equals(scope.text("ocsp", raw)) ? OcspMode.OFF : scope.choice("ocsp", raw, OcspMode.OFF);
    }

    private static Set<String> pins(List<String> raw, SettingsScope scope) {
        Set<String> pins = new LinkedHashSet<>();
        for (String pin : scope.names("pins", raw)) {
            Matcher matcher = PIN.matcher(pin);
            if (!matcher.matches()) {
                throw scope.child("pins")
                        .error(
                                "'" + Text.printable(pin) + "' is not a pin.",
                                "Write sha256/ and then, in base64, the SHA-256 hash of the public key's DER form.");
            }
            pins.add("sha256/" + matcher.group(1) + "=");
        }
        return Collections.unmodifiableSet(pins);
    }
}
