package dev.jsse.spring.boot.internal.binding;

import dev.jsse.ClientAuthentication;
import dev.jsse.internal.Setting;
import dev.jsse.internal.Text;
import dev.jsse.spring.boot.internal.properties.AcmeProperties;
import dev.jsse.spring.boot.internal.properties.ContextProperties;
import dev.jsse.spring.boot.internal.properties.KeyManagersProperties;
import dev.jsse.spring.boot.internal.properties.KeyStoreProperties;
import dev.jsse.spring.boot.internal.properties.ServerProperties;
import dev.jsse.spring.boot.internal.properties.TrustManagersProperties;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanUtils;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.util.ReflectionUtils;

/** Binds a context together with those that it {@code extends}. */
record ContextInheritance(PropertyAudit audit, StrictBinder binder) {

    /** The properties that say where keys or trust come from, and the password that belongs to those keys. */
    private static final Set<String> MATERIAL =
            Set.of("keyStore", "keyStores", "bundle", "source", "trustManager", "keyPassword");

    /** Consent and credentials that were given for one ACME directory. */
    private static final Set<String> FOR_ONE_CA = Set.of("acceptTerms", "externalAccount");

    /** The key of a context, followed by those of its ancestors. */
    List<String> lineage(String key) {
        List<String> keys = new ArrayList<>(List.of(key));
        for (String parent = parentOf(key); parent != null; parent = parentOf(parent)) {
            if (keys.contains(parent)) {
                throw extendsOf(keys.get(keys.size() - 1))
                        .error(
                                "The contexts extend each other: " + String.join(", ", keys) + ".",
                                "Remove one extends.");
            }
            keys.add(parent);
        }
        return keys;
    }

    ContextProperties bind(String key) {
        List<String> lineage = lineage(key);
        ContextProperties own =
                Objects.requireNonNullElseGet(binder.bind(key, ContextProperties.class), ContextInheritance::defaults);
        return lineage.size() == 1 ? own : (ContextProperties) merge(own, bind(lineage.get(1)), key);
    }

    /** For a context that has a key, but no value below it. */
    private static ContextProperties defaults() {
        return new Binder().bindOrCreate(PropertySchema.GLOBAL, ContextProperties.class);
    }

    private @Nullable String parentOf(String key) {
        Setting setting = extendsOf(key);
        String written = audit.has(setting.path()) ? binder.bind(setting.path(), String.class) : null;
        if (written == null) {
            return null;
        }
        if (key.equals(PropertySchema.GLOBAL)) {
            throw setting.error("The global context can't extend another.", "Let the other context extend global.");
        }
        Optional<String> parent =
                audit.contextKey(new EnvironmentResolver(binder.environment()).resolveIn(written, setting));
        return parent.orElseThrow(() -> setting.error(
                "No properties describe a context named '" + Text.printable(written) + "'.",
                "Write global for ssl.config, or a name under ssl.contexts. A bean can't be extended."));
    }

    private static Setting extendsOf(String context) {
        return Setting.property(context + "." + PropertySchema.EXTENDS);
    }

    private Record merge(Record own, Record parent, String key) {
        RecordComponent[] properties = own.getClass().getRecordComponents();
        @Nullable Object[] values = new Object[properties.length];
        for (int i = 0; i < values.length; i++) {
            RecordComponent property = properties[i];
            String path = key + "." + PropertySchema.keyOf(property);
            Object mine = ReflectionUtils.invokeMethod(property.getAccessor(), own);
            Object inherited = ReflectionUtils.invokeMethod(property.getAccessor(), parent);
            if (mine instanceof Record group
                    && inherited instanceof Record other
                    && !(mine instanceof KeyStoreProperties)) {
                values[i] = merge(group, other, path);
            } else {
                // The binder fills in defaults, so a single value counts only if its key is there.
                boolean set = mine instanceof Record || mine instanceof List || (mine != null && audit.has(path));
                values[i] = set || !isInherited(own, parent, property, key) ? mine : inherited;
            }
        }
        return (Record) BeanUtils.instantiateClass(BeanUtils.getResolvableConstructor(own.getClass()), values);
    }

    /** Two contexts can't have the same hosts, and allowed peers need client authentication. */
    private boolean isInherited(Record own, Record parent, RecordComponent property, String key) {
        if (own instanceof AcmeProperties acme && FOR_ONE_CA.contains(property.getName())) {
            return acme.directory() == null || acme.directory().equals(((AcmeProperties) parent).directory());
        }
        if (MATERIAL.contains(property.getName())) {
            return !replacesMaterial(own);
        }
        if (own instanceof ServerProperties server && property.getName().equals("allowedPeers")) {
            return server.clientAuthentication() != ClientAuthentication.NONE
                    || !audit.has(key + ".client-authentication");
        }
        return !(own instanceof ContextProperties && property.getName().equals("hosts"));
    }

    /** Stores add up, so an inherited one would keep the parent's key or CAs. Only key-stores is meant to add. */
    private static boolean replacesMaterial(Record own) {
        if (own instanceof KeyManagersProperties keys) {
            return keys.keyStore() != null || keys.bundle() != null || keys.source() != null;
        }
        return own instanceof TrustManagersProperties trust
                && (trust.keyStore() != null
                        || trust.bundle() != null
                        || trust.source() != null
                        || trust.trustManager() != null);
    }
}
