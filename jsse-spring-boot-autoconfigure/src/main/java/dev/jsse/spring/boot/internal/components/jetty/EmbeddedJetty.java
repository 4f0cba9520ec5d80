package dev.jsse.spring.boot.internal.components.jetty;

import dev.jsse.ClientAuthentication;
import dev.jsse.TlsConfigurationException;
import dev.jsse.spring.boot.internal.components.embedded.ServerHook;
import dev.jsse.spring.boot.internal.components.embedded.ServerTls;
import dev.jsse.spring.boot.internal.components.embedded.SettingsSnapshot;
import java.util.Arrays;
import java.util.List;
import org.eclipse.jetty.io.Connection;
import org.eclipse.jetty.io.ssl.SslConnection;
import org.eclipse.jetty.server.ConnectionFactory;
import org.eclipse.jetty.server.Connector;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.NetworkConnector;
import org.eclipse.jetty.server.ProxyConnectionFactory;
import org.eclipse.jetty.server.SecureRequestCustomizer;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.SslConnectionFactory;
import org.eclipse.jetty.util.component.Container;
import org.eclipse.jetty.util.ssl.SslContextFactory;
import org.jspecify.annotations.Nullable;

/** Puts a context into Boot's Jetty. */
public final class EmbeddedJetty implements ServerHook<Server> {

    /** Each either overrides the context, or is ignored because the context is given whole. */
    private static final List<String> SETTINGS = List.of(
            "NeedClientAuth",
            "SslContext",
            "IncludeProtocols",
            "ExcludeProtocols",
            "IncludeCipherSuites",
            "ExcludeCipherSuites",
            "KeyStorePath",
            "KeyStore",
            "CertAlias",
            "SniRequired",
            "SNISelector",
            "TrustStorePath",
            "TrustStore",
            "TrustAll",
            "CrlPath",
            "EnableCRLDP",
            "EnableOCSP",
            "ValidatePeerCerts",
            "MaxCertPathLength",
            "PkixCertPathChecker",
            "Provider",
            "SslSessionTimeout");

    private final ServerTls tls;
    private @Nullable Connector secured;

    public EmbeddedJetty(ServerTls tls) {
        this.tls = tls;
    }

    @Override
    public void first(Server server, SettingsSnapshot settings) {
        Connector connector = server.getConnectors()[0];
        secured = connector;
        SslContextFactory.Server factory = JettyFactories.server(
                connector.getConnectionFactory(SslConnectionFactory.class).getSslContextFactory(), tls.side());
        connector.getConnectionFactories().forEach(EmbeddedJetty::answerAnyHost);
        connector.addEventListener(new Connection.Listener() {
            /** After a reset, Jetty closes only an engine's outbound direction. */
            @Override
            public void onClosed(Connection connection) {
                if (connection instanceof SslConnection secure) {
                    tls.side().release(secure.getSSLEngine());
                }
            }
        });
        settings.watch(SslContextFactory.Server.class, factory, SETTINGS)
                .watch("the connector's first connection factory", () -> firstAfterProxy(connector));
        if (tls.side().clientAuthentication() != ClientAuthentication.REQUIRE) {
            settings.watch("setWantClientAuth", factory::getWantClientAuth);
        }
    }

    @Override
    public Server last(Server server) {
        if (!Arrays.asList(server.getConnectors()).contains(secured)) {
            throw replaced();
        }
        // It hears of the connectors that are there, and of those that a subclass of the factory sets afterwards.
        server.addEventListener(new Container.Listener() {
            private boolean removed;

            @Override
            public void beanAdded(Container parent, Object bean) {
                if (server.isStopped() && bean instanceof NetworkConnector other && !other.equals(secured)) {
                    if (removed) {
                        throw replaced();
                    }
                    if (!hasOurContext(other)) {
                        tls.warnNotReached("the application's connector on port " + other.getPort());
                    }
                }
            }

            @Override
            public void beanRemoved(Container parent, Object bean) {
                removed |= bean.equals(secured);
            }
        });
        return server;
    }

    /** A load balancer's PROXY header may come before TLS, and nothing else may. */
    private static @Nullable ConnectionFactory firstAfterProxy(Connector connector) {
        ConnectionFactory first = connector.getDefaultConnectionFactory();
        return first instanceof ProxyConnectionFactory
                ? connector.getConnectionFactories().stream()
                        .filter(factory -> !factory.equals(first))
                        .findFirst()
                        .orElse(null)
                : first;
    }

    private TlsConfigurationException replaced() {
        return tls.error(
                "A customizer has replaced the connector that this component secures.",
                "Add connectors beside Boot's, or build yours with the"
                        + " SslContextFactory.Server bean in a server of its own.");
    }

    private boolean hasOurContext(Connector connector) {
        return connector.getDefaultConnectionFactory() instanceof SslConnectionFactory ssl
                && tls.side().sslContext().equals(ssl.getSslContextFactory().getSslContext());
    }

    /** Jetty alone answers 400 to a Host outside the certificate, which fails probes and proxies that go by address. */
    private static void answerAnyHost(ConnectionFactory protocol) {
        if (protocol instanceof HttpConfiguration.ConnectionFactory http) {
            SecureRequestCustomizer secure = http.getHttpConfiguration().getCustomizer(SecureRequestCustomizer.class);
            if (secure != null) {
                secure.setSniHostCheck(false);
            }
        }
    }
}
