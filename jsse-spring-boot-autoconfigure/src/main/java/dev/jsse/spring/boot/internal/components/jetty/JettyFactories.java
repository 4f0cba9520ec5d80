package dev.jsse.spring.boot.internal.components.jetty;

import dev.jsse.ClientAuthentication;
import dev.jsse.TlsSide;
import dev.jsse.spring.boot.internal.components.jsse.StricterSettings;
import dev.jsse.spring.boot.internal.components.reflect.PrivateAccess;
import java.util.List;
import java.util.function.Function;
import javax.net.ssl.SSLParameters;
import org.eclipse.jetty.util.ssl.SslContextFactory;
import org.springframework.util.function.ThrowingConsumer;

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

    /** Gives the side to a factory that has started. */
    public static void reload(SslContextFactory.Client factory, TlsSide side) {
        ThrowingConsumer.<SslContextFactory>of(started -> started.reload(stopped -> configure(stopped, side)))
                .accept(factory);
    }

    /** Whether the application's factory may refuse a server that the side admits. */
    public static boolean mayBeStricter(SslContextFactory.Client factory, TlsSide side) {
        Object context = PrivateAccess.field(factory, "_setContext");
        return (context != null && !context.equals(side.sslContext()))
                || !(factory instanceof ClientFactory || factory.getClass() == SslContextFactory.Client.class)
                || hasOwnTrust(factory)
                || factory.getHostnameVerifier() != null
                || StricterSettings.in(factory.getIncludeProtocols(), factory.getIncludeCipherSuites(), side)
                || !isStock(factory.getExcludeProtocols(), SslContextFactory::getExcludeProtocols)
                || !isStock(factory.getExcludeCipherSuites(), SslContextFactory::getExcludeCipherSuites);
    }

    /** Jetty reads these only if it has no context. */
    public static boolean hasOwnTrust(SslContextFactory.Client factory) {
        return factory.getTrustStoreResource() != null
                || PrivateAccess.field(factory, "_setTrustStore") != null
                || factory.getCrlPath() != null
                || factory.isEnableOCSP()
                || factory.isEnableCRLDP();
    }

    private static boolean isStock(String[] excluded, Function<SslContextFactory, String[]> getter) {
        return List.of(getter.apply(new SslContextFactory.Client())).containsAll(List.of(excluded));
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
