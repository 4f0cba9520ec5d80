package dev.jsse.spring.boot.internal.contexts;

import dev.jsse.TlsSide;
import dev.jsse.internal.Certificates;
import dev.jsse.internal.JvmTrustStore;
import dev.jsse.internal.context.DefaultTlsContext;
import dev.jsse.internal.context.DefaultTlsSide;
import dev.jsse.internal.generation.KnownIssuers;
import dev.jsse.internal.generation.LoadedMaterial;
import dev.jsse.internal.material.Identity;
import dev.jsse.internal.material.MemoryKeyStore;
import dev.jsse.internal.settings.ContextSettings;
import dev.jsse.spring.boot.TlsBundle;
import dev.jsse.spring.boot.internal.contexts.BundleUsage.Part;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.ssl.SslBundleKey;
import org.springframework.boot.ssl.SslManagerBundle;
import org.springframework.boot.ssl.SslOptions;
import org.springframework.boot.ssl.SslStoreBundle;
import org.springframework.core.env.Environment;

/** One side of a context as a Boot SSL bundle. Each of its views follows rotation. */
public final class SideBundle implements TlsBundle, SslManagerBundle {

    private static final String CLIENT = "-client";
    private static final String SERVER = "-server";

    private final TlsSide side;
    private final Supplier<SslStoreBundle> stores;
    private final Consumer<Part> guard;

    /** For a component, which sees to it that its library gets the whole side. */
    public SideBundle(TlsSide side, Supplier<SslStoreBundle> stores) {
        this(side, stores, part -> {});
    }

    private SideBundle(TlsSide side, Supplier<SslStoreBundle> stores, Consumer<Part> guard) {
        this.side = side;
        this.stores = stores;
        this.guard = guard;
    }

    /** The bundle of a context that has this name. Any library may use it, so it has a {@link BundleGuard}. */
    static SideBundle guarded(String name, DefaultTlsContext context, Environment environment, BundleUsage usage) {
        boolean server = isServer(name);
        DefaultTlsSide side = server ? context.serverView() : context.clientView();
        BundleGuard guard = new BundleGuard(name, side, context.settings(), environment, usage);
        return new SideBundle(side, () -> stores(context, server), guard::take);
    }

    /** The names that a context's bundles have, or would have. */
    public static List<String> namesOf(String context) {
        return List.of(context + CLIENT, context + SERVER);
    }

    @Override
    public TlsSide side() {
        return side;
    }

    public static boolean isServer(String bundleName) {
        return bundleName.endsWith(SERVER);
    }

    /**
     * A store can't carry pins, revocation or allowed peers, so with those a library that reads stores trusts nobody.
     */
    private static SslStoreBundle stores(DefaultTlsContext context, boolean server) {
        LoadedMaterial now = context.reloader().current();
        ContextSettings settings = context.settings();
        KeyStore trusted = null;
        boolean hasStores = !settings.trust().stores().isEmpty();
        // With no store, the library would get the public CAs in place of a JVM trust store that is missing.
        if (BundleGuard.checksMoreThanAnchors(settings, now.trust(), server)
                || (!hasStores && JvmTrustStore.problem() != null)) {
            trusted = MemoryKeyStore.ofTrusted(List.of());
        } else if (hasStores) {
            trusted = MemoryKeyStore.ofTrusted(now.trust().configured());
        }
        List<Identity> keys = withoutExpired(
                server ? now.identities().forServers() : now.identities().forClients(), now);
        return SslStoreBundle.of(keys.isEmpty() ? null : MemoryKeyStore.ofKeys(keys), "", trusted);
    }

    /** Boot's own health goes out of service for any certificate that is out of date, even if no peer needs it. */
    private static List<Identity> withoutExpired(List<Identity> identities, LoadedMaterial material) {
        Instant now = Instant.now();
        List<Identity> kept = new ArrayList<>();
        for (Identity identity : identities) {
            List<X509Certificate> valid = identity.chain().stream()
                    .takeWhile(certificate -> Certificates.isValidAt(certificate, now))
                    .toList();
            if (valid.containsAll(new KnownIssuers(material).needed(identity, now))) {
                kept.add(new Identity(identity.setting(), identity.alias(), identity.key(), valid));
            } else if (!material.identities().hasValidSuccessor(identity, now)) {
                kept.add(identity);
            }
        }
        return kept;
    }

    @Override
    public SslStoreBundle getStores() {
        return stores.get();
    }

    /** Only a library that makes its own managers from the stores asks. Actuator reads the stores alone. */
    @Override
    public SslBundleKey getKey() {
        guard.accept(Part.STORES);
        return SslBundleKey.NONE;
    }

    /** Only what differs from the JVM's defaults, because some of Boot's clients refuse a bundle with any options. */
    @Override
    public SslOptions getOptions() {
        guard.accept(Part.OPTIONS);
        SSLParameters defaults = ((DefaultTlsSide) side).generation().context().getDefaultSSLParameters();
        return SslOptions.of(
                unlessDefault(side.cipherSuites(), defaults.getCipherSuites()),
                unlessDefault(side.protocols(), defaults.getProtocols()));
    }

    private static String @Nullable [] unlessDefault(List<String> enabled, String[] defaults) {
        return enabled.equals(List.of(defaults)) ? null : enabled.toArray(new String[0]);
    }

    @Override
    public String getProtocol() {
        return side.sslContext().getProtocol();
    }

    @Override
    public SslManagerBundle getManagers() {
        return this;
    }

    @Override
    public KeyManagerFactory getKeyManagerFactory() {
        guard.accept(Part.MANAGERS);
        return side.keyManagerFactory();
    }

    @Override
    public TrustManagerFactory getTrustManagerFactory() {
        guard.accept(Part.MANAGERS);
        return side.trustManagerFactory();
    }

    /** Unguarded, because some libraries, such as OkHttp, want the trust manager beside the whole context. */
    @Override
    public TrustManager[] getTrustManagers() {
        guard.accept(Part.TRUST_MANAGERS);
        return side.trustManagerFactory().getTrustManagers();
    }

    @Override
    public SSLContext createSslContext(String protocol) {
        guard.accept(Part.CONTEXT);
        return side.sslContext();
    }
}
