package dev.jsse.spring.boot.internal.components.mongodb;

import com.mongodb.MongoClientSettings;
import com.mongodb.connection.NettyTransportSettings;
import com.mongodb.connection.SslSettings;
import com.mongodb.spi.dns.InetAddressResolver;
import com.mongodb.spi.dns.InetAddressResolverProvider;
import dev.jsse.TlsSide;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.components.datastore.AbstractDataStoreTls;
import dev.jsse.spring.boot.internal.components.datastore.DriverOptions;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.ServiceLoader;
import java.util.Set;

/** A side as the driver's settings. */
final class MongoSettings extends AbstractDataStoreTls<MongoClientSettings.Builder> {

    static final String SUBJECT = "TLS for MongoDB";

    private static final Set<String> HOST_CHECKS = Set.of("tlsallowinvalidhostnames", "sslinvalidhostnameallowed");

    MongoSettings(TlsComponent tls) {
        super(tls);
    }

    static boolean isSecured(MongoClientSettings settings) {
        SslSettings ssl = settings.getSslSettings();
        return settings.getInetAddressResolver() instanceof NamedAddresses ours
                && ssl.isEnabled()
                && ours.side().sslContext().equals(ssl.getContext())
                && ssl.isInvalidHostNameAllowed() != ours.side().hostnameVerification()
                && !hasNettyContext(settings);
    }

    /** Settings don't show whether TLS was turned off or never turned on, so the URI is read as text. */
    void refuseConflicts(String uri, String source) {
        String[] parts = uri.split("\\?", 2);
        for (String option : parts.length == 1 ? List.<String>of() : List.of(parts[1].split("[&;]"))) {
            String[] pair = option.split("=", 2);
            String key = pair[0].toLowerCase(Locale.ROOT);
            String value = pair.length == 1 ? "" : pair[1];
            boolean agrees = HOST_CHECKS.contains(key)
                    ? value.equals("false") || !tls.client().hostnameVerification()
                    : key.equals("tlsinsecure") && value.equals("false");
            if (!agrees && DriverOptions.conflicts(key, value, tls.client())) {
                throw tls.conflict(DriverOptions.describe(pair[0], value) + " in " + source, SUBJECT);
            }
        }
    }

    @Override
    protected void apply(MongoClientSettings.Builder builder, TlsSide side) {
        MongoClientSettings given = builder.build();
        if (given.getSslSettings().getContext() != null || hasNettyContext(given)) {
            throw tls.conflict("The context that a customizer or the application gave the driver", SUBJECT);
        }
        if (given.getSslSettings().isInvalidHostNameAllowed() && side.hostnameVerification()) {
            throw tls.conflict("invalidHostNameAllowed in the driver's settings", SUBJECT);
        }
        builder.applyToSslSettings(ssl ->
                ssl.enabled(true).context(side.sslContext()).invalidHostNameAllowed(!side.hostnameVerification()));
        builder.inetAddressResolver(new NamedAddresses(
                side, Objects.requireNonNullElseGet(given.getInetAddressResolver(), MongoSettings::defaultResolver)));
    }

    private static boolean hasNettyContext(MongoClientSettings settings) {
        return settings.getTransportSettings() instanceof NettyTransportSettings netty && netty.getSslContext() != null;
    }

    private static InetAddressResolver defaultResolver() {
        return ServiceLoader.load(InetAddressResolverProvider.class)
                .findFirst()
                .map(InetAddressResolverProvider::create)
                .orElse(host -> List.of(InetAddress.getAllByName(host)));
    }

    /**
     * Names each address as the user did. The blocking driver checks the certificate against the address's name, which
     * for a bare IP address would come from a reverse look-up that anybody on the network may answer.
     */
    private record NamedAddresses(TlsSide side, InetAddressResolver resolver) implements InetAddressResolver {

        @Override
        public List<InetAddress> lookupByName(String host) throws UnknownHostException {
            List<InetAddress> named = new ArrayList<>();
            for (InetAddress address : resolver.lookupByName(host)) {
                named.add(InetAddress.getByAddress(host, address.getAddress()));
            }
            return named;
        }
    }
}
