package dev.jsse.spring.boot.internal.components.r2dbc;

import dev.jsse.TlsSide;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.components.datastore.AbstractDataStoreTls;
import dev.jsse.spring.boot.internal.components.datastore.DriverOptions;
import dev.jsse.spring.boot.internal.components.jsse.NettyProvider;
import dev.jsse.spring.boot.internal.components.reflect.PrivateAccess;
import io.netty.handler.ssl.SslContextBuilder;
import io.r2dbc.spi.ConnectionFactoryOptions;
import io.r2dbc.spi.Option;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/** A side as the options of PostgreSQL's, MariaDB's or MySQL's driver. All three take a hook on Netty's builder. */
final class R2dbcOptions extends AbstractDataStoreTls<ConnectionFactoryOptions.Builder> {

    private static final Option<Object> MODE = Option.valueOf("sslMode");
    private static final Option<Object> HOOK = Option.valueOf("sslContextBuilderCustomizer");
    private static final Set<String> WRAPPERS = Set.of("pool", "proxy");

    /** Over a Unix socket, a driver drops TLS or has no server's name to check. */
    private static final Set<String> SOCKETS = Set.of("socket", "unixSocket");

    /** MariaDB's driver verifies only with a file of its own, so there start-up makes sure that it took the hook. */
    private static final String UNVERIFIED = "trust";

    /** A stricter mode would add the driver's own host check, which may go by a reverse look-up. */
    private static final Map<String, String> MODES =
            Map.of("postgresql", "verify-ca", "postgres", "verify-ca", "mariadb", UNVERIFIED, "mysql", "VERIFY_CA");

    private static final Pattern FINAL_DOT = Pattern.compile("\\.(?=[:,]|$)");

    R2dbcOptions(TlsComponent tls) {
        super(tls);
    }

    @Override
    protected void apply(ConnectionFactoryOptions.Builder builder, TlsSide side) {
        apply(builder, side, "the R2DBC options");
    }

    /** The source names the options in errors. */
    void apply(ConnectionFactoryOptions.Builder builder, TlsSide side, String source) {
        ConnectionFactoryOptions options = builder.build();
        List<String> scheme = scheme(options);
        if (isInProcess(scheme)) {
            return;
        }
        String driver = scheme.isEmpty() ? "" : scheme.get(0);
        if (!MODES.containsKey(driver)) {
            throw tls.error(
                    "This component can't secure the driver '" + driver + "' in " + source + ".",
                    "Use the driver of PostgreSQL, MariaDB or MySQL. Or make the ConnectionFactory yourself with TLS of"
                            + " its own, and name its bean in " + tls + ".except.");
        }
        refuseConflicts(options, side, Set.of(), source);
        String host = Objects.toString(options.getValue(ConnectionFactoryOptions.HOST), "");
        if (host.contains(",") && driver.startsWith("postgres") && side.hostnameVerification() && isOldPostgres()) {
            builder.option(
                    ConnectionFactoryOptions.HOST, FINAL_DOT.matcher(host).replaceAll(""));
        }
        builder.option(MODE, MODES.get(driver))
                .option(HOOK, new Hook(side, host.isEmpty() || host.contains(",") ? null : host, new AtomicBoolean()));
        tls.report(driver);
    }

    /** Whether the options need no change. A conflicting option that was added after ours is an error. */
    boolean isSecured(ConnectionFactoryOptions options, String source) {
        if (!(options.getValue(HOOK) instanceof Hook hook)) {
            return isInProcess(scheme(options));
        }
        Object mode = options.getValue(MODE);
        boolean ourMode = mode != null && mode.equals(MODES.get(scheme(options).get(0)));
        refuseConflicts(options, hook.side(), ourMode ? Set.of(HOOK, MODE) : Set.of(HOOK), source);
        if (UNVERIFIED.equals(mode) && !hook.taken().get()) {
            return false;
        }
        // Options that were derived for another host would have its certificate checked against the first one's name.
        return hook.host() == null || hook.host().equals(options.getValue(ConnectionFactoryOptions.HOST));
    }

    private void refuseConflicts(ConnectionFactoryOptions options, TlsSide side, Set<Option<?>> ours, String source) {
        Map<?, ?> all = (Map<?, ?>) Objects.requireNonNull(PrivateAccess.field(options, "options"));
        all.forEach((option, value) -> {
            String key = ((Option<?>) option).name();
            if (!ours.contains(option) && (SOCKETS.contains(key) || DriverOptions.conflicts(key, value, side))) {
                throw tls.conflict(DriverOptions.describe(key, value) + " in " + source, "TLS for the database");
            }
        });
    }

    /** The driver and its protocols, without the pool or proxy before them. */
    private static List<String> scheme(ConnectionFactoryOptions options) {
        String whole = Objects.toString(options.getValue(ConnectionFactoryOptions.DRIVER), "") + ":"
                + Objects.toString(options.getValue(ConnectionFactoryOptions.PROTOCOL), "");
        return Stream.of(whole.split(":")).dropWhile(WRAPPERS::contains).toList();
    }

    /** Before 1.1 the driver gives an engine its host only as the server name, and not if that has a final dot. */
    private static boolean isOldPostgres() {
        return !ClassUtils.isPresent("io.r2dbc.postgresql.client.SSLNegotiation", Option.class.getClassLoader());
    }

    private static boolean isInProcess(List<String> scheme) {
        return scheme.equals(List.of("h2", "mem")) || scheme.equals(List.of("h2", "file"));
    }

    /** The host is null where there are several; the driver then names each one itself. */
    private record Hook(TlsSide side, @Nullable String host, AtomicBoolean taken)
            implements UnaryOperator<SslContextBuilder> {

        /** It starts afresh, since a driver may have put in the files that it found in the user's home. */
        @Override
        public SslContextBuilder apply(SslContextBuilder driversOwn) {
            taken.set(true);
            return NettyProvider.apply(SslContextBuilder.forClient(), side, host);
        }
    }
}
