package dev.jsse.spring.boot.internal.audit;

import dev.jsse.spring.boot.TlsConnection;
import dev.jsse.spring.boot.TlsConnection.Direction;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** Words a violation, with the flag or property that would mend it. */
final class Fixes {

    /** The component for each library's package. */
    private static final Map<String, String> COMPONENTS = Map.ofEntries(
            Map.entry("org.postgresql", "jdbc"),
            Map.entry("org.mariadb", "jdbc"),
            Map.entry("com.mysql", "jdbc"),
            Map.entry("org.eclipse.angus.mail", "mail"),
            Map.entry("org.apache.kafka", "kafka"),
            Map.entry("com.rabbitmq", "rabbitmq"),
            Map.entry("com.mongodb", "mongodb"),
            Map.entry("redis.clients", "redis"),
            Map.entry("io.lettuce", "redis"),
            Map.entry("com.sun.jndi.ldap", "ldap"),
            Map.entry("org.apache.http", "http4"),
            Map.entry("org.apache.hc", "http5"),
            Map.entry("org.apache.commons.net", "ftp"),
            Map.entry("okhttp3", "okhttp"),
            Map.entry("okio", "okhttp"),
            Map.entry("org.apache.tomcat", "tomcat"),
            Map.entry("io.undertow", "undertow"),
            Map.entry("org.eclipse.jetty", "jetty"));

    private Fixes() {}

    static String describe(TlsConnection row) {
        boolean inbound = row.direction() == Direction.INBOUND;
        String caller = Objects.toString(row.caller(), "");
        Optional<String> component = COMPONENTS.entrySet().stream()
                .filter(library -> caller.startsWith(library.getKey()))
                .map(Map.Entry::getValue)
                .findFirst();
        String flag = "ssl.component." + component.orElse(inbound ? "NAME" : "all-clients")
                + ".use-global-ssl-context-parameters=true";
        String fix = inbound
                ? "Secure the port's server with " + flag
                : switch (row.protection()) {
                    case PLAIN -> "Turn TLS on in the client's address or settings, and set " + flag;
                    case OTHER_TLS -> "Remove the client's own trust store, and set " + flag;
                    default -> "If the client is not on a context, give it TLS with " + flag;
                };
        if (row.port() == 0) {
            return row + ". " + fix + ".";
        }
        String host = inbound ? "" : row.host().contains(":") ? "[" + row.host() + "]" : row.host();
        return row + ". " + fix + ". To accept it, add '" + host + ":" + row.port() + "' to jsse.audit.allow.";
    }
}
