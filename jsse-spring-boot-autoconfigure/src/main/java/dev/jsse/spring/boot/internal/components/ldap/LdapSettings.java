package dev.jsse.spring.boot.internal.components.ldap;

import dev.jsse.TlsSide;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.components.datastore.AbstractDataStoreTls;
import dev.jsse.spring.boot.internal.components.jsse.SuppliedSockets;
import dev.jsse.spring.boot.internal.components.reflect.PrivateAccess;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import javax.net.SocketFactory;
import javax.net.ssl.SSLSocketFactory;
import org.springframework.ldap.core.support.AbstractContextSource;
import org.springframework.ldap.core.support.AbstractTlsDirContextAuthenticationStrategy;

/** A side as the socket factory in a context source's JNDI environment. */
final class LdapSettings extends AbstractDataStoreTls<AbstractContextSource> implements AutoCloseable {

    static final String SUBJECT = "TLS for LDAP";
    static final String FACTORY = "java.naming.ldap.factory.socket";

    private static final String CHANNEL_BINDING = "com.sun.jndi.ldap.tls.cbtype";

    private record SocketMode(TlsSide side, boolean startTls) {

        SocketFactory sockets() {
            SSLSocketFactory sockets = side.sslContext().getSocketFactory();
            return startTls ? new SuppliedSockets(() -> new StartTlsSocket(sockets)) : sockets;
        }
    }

    private final Map<SocketMode, String> classes = new ConcurrentHashMap<>();

    LdapSettings(TlsComponent tls) {
        super(tls);
    }

    static boolean hasOurSockets(AbstractContextSource source) {
        return SocketFactoryClasses.isOne(environment(source, "baseEnv").get(FACTORY));
    }

    /** A source that is initialised connects with a copy of its environment. */
    boolean isSecured(AbstractContextSource source) {
        refuseOwnStartTls(source);
        Map<String, Object> copy = environment(source, "anonymousEnv");
        return hasOurSockets(source) && (copy.isEmpty() || SocketFactoryClasses.isOne(copy.get(FACTORY)));
    }

    @Override
    protected void apply(AbstractContextSource source, TlsSide side) {
        Map<String, Object> environment = environment(source, "baseEnv");
        if (environment.containsKey(FACTORY)) {
            throw tls.conflict(FACTORY + " in a context source's environment", SUBJECT);
        }
        refuseOwnStartTls(source);
        SocketMode mode = new SocketMode(
                side, !"ssl".equals(environment.get("java.naming.security.protocol")) && !isLdaps(source));
        if (mode.startTls() && !"none".equals(environment.getOrDefault(CHANNEL_BINDING, "none"))) {
            throw tls.error("JNDI can't honour " + CHANNEL_BINDING + " over this StartTLS.", "Use an ldaps:// URL.");
        }
        environment.put(FACTORY, classes.computeIfAbsent(mode, unused -> SocketFactoryClasses.define(mode.sockets())));
        source.setBaseEnvironmentProperties(environment);
        if (!environment(source, "anonymousEnv").isEmpty()) {
            source.afterPropertiesSet();
        }
        tls.report(mode.startTls() ? "StartTLS" : "LDAPS");
    }

    @Override
    public void close() {
        classes.values().forEach(SocketFactoryClasses::release);
    }

    private void refuseOwnStartTls(AbstractContextSource source) {
        if (PrivateAccess.field(source, "authenticationStrategy")
                instanceof AbstractTlsDirContextAuthenticationStrategy own) {
            throw tls.conflict("The authentication strategy " + own.getClass().getName(), SUBJECT);
        }
    }

    /** A socket factory is not told which URL it serves, so all must begin alike. */
    private boolean isLdaps(AbstractContextSource source) {
        String[] urls = (String[]) PrivateAccess.field(source, "urls");
        List<Boolean> kinds = Stream.of(urls == null ? new String[0] : urls)
                .flatMap(url -> Stream.of(url.strip().split("\\s+")))
                .filter(url -> url.contains("://"))
                .map(url -> url.toLowerCase(Locale.ROOT).startsWith("ldaps://"))
                .distinct()
                .toList();
        if (kinds.size() != 1) {
            throw tls.error(
                    kinds.isEmpty() ? "A context source has no URL." : "A context source mixes ldap:// and ldaps://.",
                    "Give it URLs of one of these two schemes.");
        }
        return kinds.get(0);
    }

    /** A copy; Spring LDAP has no getter for either of its two. */
    private static Map<String, Object> environment(AbstractContextSource source, String field) {
        Map<String, Object> copy = new HashMap<>();
        if (PrivateAccess.field(source, field) instanceof Map<?, ?> held) {
            held.forEach((key, value) -> copy.put(key.toString(), value));
        }
        return copy;
    }
}
