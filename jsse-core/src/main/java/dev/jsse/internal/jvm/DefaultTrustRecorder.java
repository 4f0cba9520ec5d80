package dev.jsse.internal.jvm;

import java.security.InvalidAlgorithmParameterException;
import java.security.KeyStore;
import java.security.KeyStoreException;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.WeakHashMap;
import javax.net.ssl.ManagerFactoryParameters;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.TrustManagerFactorySpi;
import org.jspecify.annotations.Nullable;

/**
 * Remembers which trust managers stand for the JVM's default trust. It hands out the provider's own objects, so they
 * behave as ever wherever else they are used, and the JDK keeps nothing of ours in its static fields.
 */
final class DefaultTrustRecorder extends TrustManagerFactorySpi {

    private static final Set<TrustManager> DEFAULTS =
            Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

    private final TrustManagerFactory original;
    private volatile boolean isDefault;

    DefaultTrustRecorder(TrustManagerFactory original) {
        this.original = original;
    }

    /** Whether a context that is initialised with these has the JVM's default trust. An empty array trusts nobody. */
    static boolean isDefault(TrustManager @Nullable [] managers) {
        return managers == null || (managers.length == 1 && DEFAULTS.contains(managers[0]));
    }

    @Override
    protected void engineInit(@Nullable KeyStore store) throws KeyStoreException {
        original.init(store);
        isDefault = store == null;
    }

    @Override
    protected void engineInit(ManagerFactoryParameters parameters) throws InvalidAlgorithmParameterException {
        original.init(parameters);
        isDefault = false;
    }

    @Override
    protected TrustManager[] engineGetTrustManagers() {
        TrustManager[] managers = original.getTrustManagers();
        if (isDefault) {
            DEFAULTS.addAll(List.of(managers));
        }
        return managers;
    }
}
