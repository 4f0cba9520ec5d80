package dev.jsse.spring.boot.internal.components.jetty;

import dev.jsse.ClientAuthentication;
import dev.jsse.TlsSide;
import javax.net.ssl.SSLParameters;
import org.eclipse.jetty.util.ssl.SslContextFactory;

/** Jetty overwrites each engine's settings with its factory's, so a factory needs them as well as the context. */
public final class JettyFactories {

    private JettyFactories() {}

    public static SslContextFactory.Client client(TlsSide side) {
        SslContextFactory.Client factory = new ClientFactory();
        configure(factory, side);
        if (!side.hostnameVerification()) {
            factory.setEndpointIdentificationAlgorithm(null);
        }
        return factory;
    }

    static SslContextFactory.Server server(SslContextFactory.Server factory, TlsSide side) {
        configure(factory, side);
        factory.setWantClientAuth(side.clientAuthentication() == ClientAuthentication.WANT);
        factory.setNeedClientAuth(side.clientAuthentication() == ClientAuthentication.REQUIRE);
        return factory;
    }

    private static void configure(SslContextFactory factory, TlsSide side) {
        factory.setSslContext(side.sslContext());
        factory.setIncludeProtocols(side.protocols().toArray(new String[0]));
        factory.setIncludeCipherSuites(side.cipherSuites().toArray(new String[0]));
        // Jetty's own exclusions beat any list, and its comparator would reorder ours.
        factory.setExcludeProtocols();
        factory.setExcludeCipherSuites();
        factory.setCipherComparator(null);
    }

    private static final class ClientFactory extends SslContextFactory.Client {

        /** The context chose the suites. Jetty would warn of each older default, for each client that starts. */
        @Override
        protected void checkCiphers(SSLParameters supported) {}
    }
}
