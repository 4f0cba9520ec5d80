package dev.jsse.spring.boot.internal.server;

import dev.jsse.TlsSide;
import dev.jsse.internal.Setting;
import dev.jsse.internal.material.MemoryKeyStore;
import dev.jsse.spring.boot.internal.boot.BootLines;
import dev.jsse.spring.boot.internal.components.jetty.EmbeddedJetty;
import dev.jsse.spring.boot.internal.components.netty.EmbeddedNetty;
import dev.jsse.spring.boot.internal.components.tomcat.EmbeddedTomcat;
import dev.jsse.spring.boot.internal.components.undertow.EmbeddedUndertow;
import dev.jsse.spring.boot.internal.contexts.ContextRegistry;
import dev.jsse.spring.boot.internal.contexts.SideBundle;
import java.security.KeyStore;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.ssl.DefaultSslBundleRegistry;
import org.springframework.boot.ssl.SslStoreBundle;
import org.springframework.boot.web.server.ConfigurableWebServerFactory;
import org.springframework.boot.web.server.Ssl;

/** One of Boot's web server factories, of either line. */
record EmbeddedServer(ConfigurableWebServerFactory factory) {

    private static final String BUNDLE = "jsse";

    /** Told by the name of Boot's class, which both lines share. */
    Optional<ServerKind> kind() {
        for (Class<?> type = factory.getClass(); type != null; type = type.getSuperclass()) {
            for (ServerKind kind : ServerKind.values()) {
                if (type.getName().startsWith("org.springframework.boot.")
                        && type.getSimpleName().toLowerCase(Locale.ROOT).startsWith(kind.key())) {
                    return Optional.of(kind);
                }
            }
        }
        return Optional.empty();
    }

    /** What Boot's own properties, or a customizer, have set. */
    @Nullable
    Ssl ssl() {
        return kind().isEmpty() ? null : (Ssl) BootLines.get(factory, "getSsl");
    }

    /**
     * Lets Boot set up an HTTPS connector as usual, and then puts our context into it. Boot is given an empty key
     * store, so a connector that our hook missed could serve nobody.
     */
    void secure(TlsSide side, Setting setting) {
        ServerKind kind = kind().orElseThrow(() -> setting.error(
                factory.getClass().getName() + " is not a server that can be secured.",
                "Use Tomcat, Jetty, Netty or Undertow."));
        KeyStore empty = MemoryKeyStore.ofKeys(List.of());
        Ssl ssl = Ssl.forBundle(BUNDLE);
        ssl.setClientAuth(
                switch (side.clientAuthentication()) {
                    case NONE -> Ssl.ClientAuth.NONE;
                    case WANT -> Ssl.ClientAuth.WANT;
                    case REQUIRE -> Ssl.ClientAuth.NEED;
                });
        factory.setSsl(ssl);
        factory.setSslBundles(
                new DefaultSslBundleRegistry(BUNDLE, new SideBundle(side, () -> SslStoreBundle.of(empty, "", null))));
        switch (kind) {
            case TOMCAT -> EmbeddedTomcat.secure(factory, side);
            case JETTY -> EmbeddedJetty.secure(factory, side, empty, setting::error);
            case NETTY -> EmbeddedNetty.secure(factory, side, BUNDLE, empty);
            default -> EmbeddedUndertow.secure(factory, side);
        }
    }

    /**
     * Boot's servers take too little from a bundle to keep to a context, so one that is given a bundle of ours is
     * secured as if by its flag.
     *
     * @return whether it was given one
     */
    boolean secureByBundle(ContextRegistry contexts, String prefix) {
        Ssl ssl = ssl();
        if (ssl == null || !ssl.isEnabled()) {
            return false;
        }
        Map<String, SideBundle> ours = new HashMap<>();
        contexts.shared().forEach((name, context) -> ours.putAll(SideBundle.of(name, context)));
        if (ssl.getServerNameBundles().stream().anyMatch(named -> ours.containsKey(named.bundle()))) {
            throw Setting.property(prefix + ".server-name-bundles")
                    .error(
                            "A server can't keep to a context that it uses for one name alone.",
                            "List each name's store under key-managers.key-stores.");
        }
        String name = ssl.getBundle();
        SideBundle bundle = name == null ? null : ours.get(name);
        if (name == null || bundle == null) {
            return false;
        }
        Setting setting = Setting.property(prefix + ".bundle");
        if (!SideBundle.isServer(name)) {
            throw setting.error(
                    "'" + name + "' is the client side of its context.", "Name the bundle that ends in -server.");
        }
        if (ssl.getClientAuth() != null
                || ssl.getCiphers() != null
                || ssl.getEnabledProtocols() != null
                || !ssl.getServerNameBundles().isEmpty()) {
            throw setting.error(
                    "The context of '" + name + "' and other keys under " + prefix + " both configure this server.",
                    "Move those settings into the context.");
        }
        secure(bundle.side(), setting);
        return true;
    }
}
