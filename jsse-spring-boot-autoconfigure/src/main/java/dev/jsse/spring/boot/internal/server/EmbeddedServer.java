package dev.jsse.spring.boot.internal.server;

import dev.jsse.TlsSide;
import dev.jsse.internal.material.MemoryKeyStore;
import dev.jsse.spring.boot.internal.boot.BootVersions;
import dev.jsse.spring.boot.internal.boot.ServerKind;
import dev.jsse.spring.boot.internal.components.embedded.ServerHook;
import dev.jsse.spring.boot.internal.components.embedded.SettingsSnapshot;
import dev.jsse.spring.boot.internal.components.jetty.EmbeddedJetty;
import dev.jsse.spring.boot.internal.components.netty.EmbeddedNetty;
import dev.jsse.spring.boot.internal.components.tomcat.EmbeddedTomcat;
import dev.jsse.spring.boot.internal.components.undertow.EmbeddedUndertow;
import dev.jsse.spring.boot.internal.contexts.SideBundle;
import java.security.KeyStore;
import java.util.List;
import org.springframework.boot.ssl.DefaultSslBundleRegistry;
import org.springframework.boot.ssl.SslBundle;
import org.springframework.boot.ssl.SslStoreBundle;
import org.springframework.boot.web.server.ConfigurableWebServerFactory;
import org.springframework.boot.web.server.Ssl;
import org.springframework.boot.web.server.WebServer;

/**
 * Secures a web server factory of any supported Boot version. Boot sets up an HTTPS connector as usual, and then our
 * context goes into it. Boot is given an empty key store, so a connector that our hook missed could serve nobody.
 */
final class EmbeddedServer {

    private static final String BUNDLE = "jsse";

    private static final List<String> SSL_SETTINGS = List.of(
            "Enabled",
            "Bundle",
            "ClientAuth",
            "Ciphers",
            "EnabledProtocols",
            "ServerNameBundles",
            "KeyStore",
            "KeyAlias",
            "Certificate",
            "TrustStore",
            "TrustCertificate");

    private final ServerSelection selection;
    private final ServerHook<?> hook;
    private final CustomizerChain<?> customizers;
    private final SettingsSnapshot settings;

    EmbeddedServer(ConfigurableWebServerFactory factory, ServerKind kind, ServerSelection selection) {
        this.selection = selection;
        this.hook = switch (kind) {
            case TOMCAT -> new EmbeddedTomcat(factory, selection);
            case JETTY -> new EmbeddedJetty(selection);
            case NETTY -> new EmbeddedNetty(selection);
            case UNDERTOW -> new EmbeddedUndertow(factory, selection);
        };
        this.customizers = new CustomizerChain<>(factory, hook, selection);
        Ssl ssl = Ssl.forBundle(BUNDLE);
        ssl.setClientAuth(
                switch (selection.side().clientAuthentication()) {
                    case NONE -> Ssl.ClientAuth.NONE;
                    case WANT -> Ssl.ClientAuth.WANT;
                    case REQUIRE -> Ssl.ClientAuth.NEED;
                });
        factory.setSsl(ssl);
        factory.setSslBundles(new DefaultSslBundleRegistry(BUNDLE, placeholder(kind, selection)) {
            // Boot asks as it builds the server, just before it runs the customizers. No earlier moment sees them all.
            @Override
            public SslBundle getBundle(String name) {
                checkFactory();
                customizers.install();
                return super.getBundle(name);
            }
        });
        this.settings = new SettingsSnapshot()
                .watch("setSsl", () -> BootVersions.get(factory, "getSsl"))
                .watch("setSslBundles", () -> BootVersions.get(factory, "getSslBundles"))
                .watch(Ssl.class, ssl, SSL_SETTINGS);
    }

    TlsSide side() {
        return selection.side();
    }

    /** Stops start-up if anything has changed the factory's TLS since it was secured. */
    void checkFactory() {
        settings.change().ifPresent(change -> {
            throw selection.conflict("A later call of " + change + " on the server's factory");
        });
    }

    void checkBeforeStart() {
        checkFactory();
        customizers.checkBeforeStart();
    }

    void onListening(WebServer server) {
        hook.onListening(server);
    }

    private static SslBundle placeholder(ServerKind kind, ServerSelection selection) {
        KeyStore empty = MemoryKeyStore.ofKeys(List.of());
        // For Netty, Boot first builds a context of its own from the bundle. With tcnative that would fail on a suite
        // that BoringSSL lacks, and native code would hold on to our managers. So its bundle is an empty one.
        return kind == ServerKind.NETTY
                ? SslBundle.of(SslStoreBundle.of(empty, "", empty))
                : new SideBundle(selection.side(), () -> SslStoreBundle.of(empty, "", null));
    }
}
