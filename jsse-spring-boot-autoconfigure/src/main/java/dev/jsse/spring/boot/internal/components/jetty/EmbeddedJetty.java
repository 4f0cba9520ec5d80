package dev.jsse.spring.boot.internal.components.jetty;

import dev.jsse.TlsSide;
import dev.jsse.spring.boot.internal.boot.BootLines;
import java.security.KeyStore;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.eclipse.jetty.server.ConnectionFactory;
import org.eclipse.jetty.server.Connector;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.SecureRequestCustomizer;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.SslConnectionFactory;

/** Puts a context into Boot's Jetty. */
public final class EmbeddedJetty {

    private EmbeddedJetty() {}

    /** Boot's connector is the one with the given key store; any that the application added are left alone. */
    public static void secure(
            Object factory, TlsSide side, KeyStore marker, BiFunction<String, String, RuntimeException> errors) {
        BootLines.addCustomizer(factory, "addServerCustomizers", Server.class, server -> {
            Connector connector = Stream.of(server.getConnectors())
                    .filter(candidate -> {
                        SslConnectionFactory ssl = candidate.getConnectionFactory(SslConnectionFactory.class);
                        return ssl != null
                                && marker.equals(ssl.getSslContextFactory().getKeyStore());
                    })
                    .findFirst()
                    .orElseThrow(() -> errors.apply(
                            "A customizer has replaced the connector that this component secures.",
                            "Add connectors beside Boot's, or build yours with the"
                                    + " SslContextFactory.Server bean in a server of its own."));
            JettyFactories.server(
                    connector.getConnectionFactory(SslConnectionFactory.class).getSslContextFactory(), side);
            connector.getConnectionFactories().forEach(EmbeddedJetty::answerAnyHost);
            return server;
        });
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
