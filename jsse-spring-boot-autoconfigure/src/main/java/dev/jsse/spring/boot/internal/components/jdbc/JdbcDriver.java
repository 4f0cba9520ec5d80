package dev.jsse.spring.boot.internal.components.jdbc;

import dev.jsse.TlsSide;
import dev.jsse.spring.boot.internal.components.datastore.DriverOptions;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/** The drivers that have a hook for our context. Hooks are named as text, since each links to its driver. */
enum JdbcDriver {
    POSTGRESQL("PostgreSQL", "sslfactoryarg"),
    MARIADB("MariaDB", JdbcDriver.HANDLE),
    MYSQL("MySQL", JdbcDriver.HANDLE);

    static final String HANDLE = "jsseHandle";

    private static final String HOOKS = JdbcDriver.class.getPackageName() + ".";

    final String title;
    final String handleKey;

    JdbcDriver(String title, String handleKey) {
        this.title = title;
        this.handleKey = handleKey;
    }

    static Optional<JdbcDriver> of(String url) {
        if (url.startsWith("jdbc:postgresql:")) {
            return Optional.of(POSTGRESQL);
        }
        if (url.startsWith("jdbc:mariadb:") || (url.startsWith("jdbc:mysql:") && url.contains("permitMysqlScheme"))) {
            return Optional.of(MARIADB);
        }
        return url.startsWith("jdbc:mysql:") || url.startsWith("jdbc:mysql+srv:")
                ? Optional.of(MYSQL)
                : Optional.empty();
    }

    /** The options that require TLS, and hand it to the side. */
    List<String> options(String handle, TlsSide side) {
        String link = handleKey + "=" + handle;
        return switch (this) {
            // A stricter mode adds the driver's own host check, which knows no allowed peers.
            case POSTGRESQL ->
                List.of("sslmode=require", "gssEncMode=disable", "sslfactory=" + HOOKS + "PostgresSockets", link);
            // The driver follows a server's redirection only under verify-full.
            case MARIADB ->
                List.of(
                        "sslMode=" + (side.hostnameVerification() ? "verify-full" : "verify-ca"),
                        "tlsSocketType=" + MariadbSockets.TYPE,
                        "socketFactory=" + HOOKS + "MariadbModeCheck",
                        link);
            // Should anything replace the factory, the driver is left to verify with no trust at all.
            case MYSQL ->
                List.of(
                        "sslMode=VERIFY_CA",
                        "fallbackToSystemTrustStore=false",
                        "socketFactory=" + HOOKS + "MysqlSockets",
                        "propertiesTransform=" + HOOKS + "MysqlModeCheck",
                        link);
        };
    }

    /** Why a connection is refused. A pool that we don't know may give its driver properties that beat the URL. */
    String overridden(String option) {
        return "ssl.component.jdbc: A driver property of the data source overrides " + option + " in the URL from"
                + " JdbcTls, so the connection to " + title
                + " would not have the context's TLS. Remove that property.";
    }

    /** An older driver takes the same URLs and passes over our options: MariaDB's 2.7 would send plain text. */
    boolean hasHook(@Nullable ClassLoader loader) {
        return switch (this) {
            case POSTGRESQL -> ClassUtils.isPresent("org.postgresql.Driver", loader);
            case MARIADB -> hasHook("org.mariadb.jdbc.plugin.TlsSocketPlugin", "getTrustManager", loader);
            case MYSQL -> hasHook("com.mysql.cj.protocol.SocketFactory", "performTlsHandshake", loader);
        };
    }

    /** The form of each method that we implement is the one with three parameters. */
    private static boolean hasHook(String type, String name, @Nullable ClassLoader loader) {
        return ClassUtils.isPresent(type, loader)
                && Stream.of(ClassUtils.resolveClassName(type, loader).getMethods())
                        .anyMatch(method -> method.getName().equals(name) && method.getParameterCount() == 3);
    }

    boolean conflicts(String key, @Nullable Object value, TlsSide side) {
        Set<String> bypassingKeys = switch (this) {
            case POSTGRESQL -> Set.of();
            case MARIADB -> Set.of("jssehandle", "localsocket", "pipe", "socketfactory");
            case MYSQL -> Set.of("jssehandle", "socketfactory", "socksproxyhost", "propertiestransform");
        };
        return bypassingKeys.contains(key.toLowerCase(Locale.ROOT)) || DriverOptions.conflicts(key, value, side);
    }
}
