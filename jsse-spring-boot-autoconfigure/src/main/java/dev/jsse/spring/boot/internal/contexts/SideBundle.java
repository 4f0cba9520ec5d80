package dev.jsse.spring.boot.internal.contexts;

import dev.jsse.TlsSide;
import dev.jsse.internal.context.LiveContext;
import dev.jsse.internal.context.Side;
import dev.jsse.internal.generation.Generation;
import dev.jsse.internal.material.Identity;
import dev.jsse.internal.material.MemoryKeyStore;
import dev.jsse.internal.settings.AllowedPeers;
import dev.jsse.internal.settings.ContextSettings;
import dev.jsse.internal.settings.TrustSettings;
import dev.jsse.spring.boot.TlsBundle;
import java.security.KeyStore;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.ssl.SslBundleKey;
import org.springframework.boot.ssl.SslManagerBundle;
import org.springframework.boot.ssl.SslOptions;
import org.springframework.boot.ssl.SslStoreBundle;

/** One side of a context as a Boot SSL bundle. Each of its views follows rotation. */
public final class SideBundle implements TlsBundle, SslManagerBundle {

    private static final String CLIENT = "-client";
    private static final String SERVER = "-server";

    private final TlsSide side;
    private final Supplier<SslStoreBundle> stores;

    public SideBundle(TlsSide side, Supplier<SslStoreBundle> stores) {
        this.side = side;
        this.stores = stores;
    }

    /** A context's bundles, by name. */
    public static Map<String, SideBundle> of(String name, LiveContext context) {
        SideBundle client = new SideBundle(context.client(), () -> stores(context, false));
        return context.hasIdentity()
                ? Map.of(
                        name + CLIENT,
                        client,
                        name + SERVER,
                        new SideBundle(context.server(), () -> stores(context, true)))
                : Map.of(name + CLIENT, client);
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
    private static SslStoreBundle stores(LiveContext context, boolean server) {
        Generation now = context.generations().current();
        ContextSettings settings = context.settings();
        TrustSettings trust = settings.trust();
        AllowedPeers peers =
                server ? settings.server().allowedPeers() : settings.client().allowedPeers();
        KeyStore trusted = null;
        if (trust.checksPath() || trust.ready() != null || !peers.names().isEmpty()) {
            trusted = MemoryKeyStore.ofTrusted(List.of());
        } else if (!trust.stores().isEmpty()) {
            trusted = MemoryKeyStore.ofTrusted(now.trust().configured());
        }
        List<Identity> keys =
                server ? now.identities().forServers() : now.identities().forClients();
        return SslStoreBundle.of(keys.isEmpty() ? null : MemoryKeyStore.ofKeys(keys), "", trusted);
    }

    @Override
    public SslStoreBundle getStores() {
        return stores.get();
    }

    @Override
    public SslBundleKey getKey() {
        return SslBundleKey.NONE;
    }

    /** Only what differs from the JVM's defaults, because some of Boot's clients refuse a bundle with any options. */
    @Override
    public SslOptions getOptions() {
        SSLParameters defaults = ((Side) side).generation().context().getDefaultSSLParameters();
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
        return side.keyManagerFactory();
    }

    @Override
    public TrustManagerFactory getTrustManagerFactory() {
        return side.trustManagerFactory();
    }

    @Override
    public SSLContext createSslContext(String protocol) {
        return side.sslContext();
    }
}
