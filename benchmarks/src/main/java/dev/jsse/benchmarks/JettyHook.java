package dev.jsse.benchmarks;

import javax.net.ssl.SSLContext;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.server.SslConnectionFactory;
import org.eclipse.jetty.util.ssl.SslContextFactory;
import org.springframework.boot.jetty.JettyServerCustomizer;

/** Puts a contender's context into Jetty, as its user would by hand. */
record JettyHook(SSLContext context) implements JettyServerCustomizer {

    @Override
    public void customize(org.eclipse.jetty.server.Server server) {
        SslContextFactory.Server tls = new SslContextFactory.Server();
        tls.setSslContext(context);
        ServerConnector connector = (ServerConnector) server.getConnectors()[0];
        connector.addFirstConnectionFactory(new SslConnectionFactory(tls, connector.getDefaultProtocol()));
    }
}
