package dev.jsse.internal.jvm;

import dev.jsse.internal.JvmTls;
import java.security.NoSuchAlgorithmException;
import java.security.Provider;
import java.security.Security;
import java.util.Locale;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;

/**
 * Stands in front of whichever provider would have made an {@link SSLContext} or a {@link TrustManagerFactory}. It
 * offers exactly the algorithms that the others do, and no cryptography.
 */
final class AllClientsProvider extends Provider {

    private static final long serialVersionUID = 1;
    private static final String CONTEXT = "SSLContext";
    private static final String TRUST = "TrustManagerFactory";

    /** Guarded by the lock of {@link Installation}. */
    private static @Nullable String installedAs;

    private AllClientsProvider(String name) {
        super(name, "1", "Gives TLS clients the context of their destination");
    }

    /** A provider can't be moved, so another one goes in before the old one goes out, which leaves no gap. */
    static void putFirst() {
        Provider[] all = Security.getProviders();
        for (Provider provider : all) {
            if (provider.getName().equals(installedAs)) {
                return;
            }
            if (provider.getService(CONTEXT, "TLS") != null) {
                break;
            }
        }
        String name = JvmTls.ALL_CLIENTS;
        for (int i = 2; Security.insertProviderAt(new AllClientsProvider(name), 1) < 0; i++) {
            name = JvmTls.ALL_CLIENTS + i;
        }
        if (!name.equals(installedAs)) {
            remove();
        }
        installedAs = name;
    }

    static void remove() {
        if (installedAs != null) {
            Security.removeProvider(installedAs);
            installedAs = null;
        }
    }

    @Override
    @SuppressWarnings("UnsynchronizedOverridesSynchronized") // Every look-up in the JVM comes by, and none may wait.
    public @Nullable Service getService(String type, String algorithm) {
        boolean context = type.equals(CONTEXT);
        if (context ? algorithm.toUpperCase(Locale.ROOT).startsWith("DTLS") : !type.equals(TRUST)) {
            return null;
        }
        for (Provider next : JvmTls.providers()) {
            if (next.getService(type, algorithm) != null) {
                Class<?> spi = context ? RoutingContext.class : DefaultTrustRecorder.class;
                return new Service(this, type, algorithm, spi.getName(), null, null) {
                    @Override
                    public Object newInstance(@Nullable Object unused) throws NoSuchAlgorithmException {
                        return context
                                ? new RoutingContext(SSLContext.getInstance(algorithm, next))
                                : new DefaultTrustRecorder(TrustManagerFactory.getInstance(algorithm, next));
                    }
                };
            }
        }
        return null;
    }
}
