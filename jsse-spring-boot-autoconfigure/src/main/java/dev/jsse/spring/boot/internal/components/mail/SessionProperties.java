package dev.jsse.spring.boot.internal.components.mail;

import dev.jsse.TlsConfigurationException;
import dev.jsse.TlsSide;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.components.jsse.SuppliedSockets;
import dev.jsse.spring.boot.mail.MailTls;
import jakarta.mail.Session;
import java.util.List;
import java.util.Properties;
import java.util.function.BiPredicate;
import java.util.function.Supplier;
import javax.net.ssl.SSLSocketFactory;
import org.jspecify.annotations.Nullable;

/** A side as Jakarta Mail's session properties. */
final class SessionProperties implements MailTls {

    private static final List<String> PROTOCOLS = List.of("smtp", "smtps", "imap", "imaps", "pop3", "pop3s");

    /** Each of these would replace the context, or a part of it. */
    private static final List<String> CONFLICTING_KEYS =
            List.of("ssl.trust", "ssl.protocols", "ssl.ciphersuites", "ssl.socketFactory.class", "socketFactory.class");

    private static final String TRANSPORT = "mail.transport.protocol";

    private final TlsComponent tls;
    private final BiPredicate<Properties, String> usesProtocol;

    /** For any session. It may use every protocol, unless it names its transport or its store. */
    SessionProperties(TlsComponent tls) {
        this(
                tls,
                (session, protocol) -> protocol.equals(session.getProperty(
                        protocol.startsWith("smtp") ? TRANSPORT : "mail.store.protocol", protocol)));
    }

    private SessionProperties(TlsComponent tls, BiPredicate<Properties, String> usesProtocol) {
        this.tls = tls;
        this.usesProtocol = usesProtocol;
    }

    /** For the session of a sender, which uses one transport and no store. */
    static SessionProperties ofSender(TlsComponent tls, Supplier<@Nullable String> chosen) {
        return new SessionProperties(tls, (session, protocol) -> protocol.equals(transport(chosen.get(), session)));
    }

    /** The protocol that a sender uses, given the one that was set on it. */
    static String transport(@Nullable String chosen, Properties session) {
        return chosen != null ? chosen : session.getProperty(TRANSPORT, "smtp");
    }

    static TlsConfigurationException conflict(TlsComponent tls, String key) {
        return tls.conflict(key, "TLS for mail");
    }

    @Override
    public Properties sessionProperties(Properties own) {
        Properties session = new Properties();
        own.stringPropertyNames().forEach(key -> session.put(key, own.getProperty(key)));
        session.putAll(own);
        for (String protocol : PROTOCOLS) {
            String prefix = "mail." + protocol + ".";
            if (session.get(prefix + "socketFactory") instanceof RefusingSocketFactory refusing) {
                refuse(session, protocol, refusing);
                continue;
            }
            try {
                secure(session, prefix);
                if (protocol.endsWith("s")) {
                    // Else mail.smtps.class could name a transport that begins in plain text.
                    session.put(prefix + "ssl.enable", "true");
                } else if (!is(session, prefix + "ssl.enable", true)) {
                    requireStartTls(session, prefix);
                }
            } catch (TlsConfigurationException conflict) {
                refuse(session, protocol, new RefusingSocketFactory(conflict));
            }
        }
        return session;
    }

    /** Whether a session needs nothing more. It throws if the session configures TLS itself. */
    boolean areIn(Properties session) {
        return sessionProperties(session).entrySet().stream()
                .allMatch(entry -> entry.getValue()
                        .equals(session.getOrDefault(
                                entry.getKey(),
                                session.getProperty(entry.getKey().toString()))));
    }

    /** Whether a session has these properties, and none that conflict. */
    boolean made(Session session) {
        try {
            return areIn(session.getProperties());
        } catch (TlsConfigurationException conflict) {
            return false;
        }
    }

    /** Leftover properties of an unused protocol stop nothing, but no connection is ever made with them. */
    private void refuse(Properties session, String protocol, RefusingSocketFactory refusing) {
        if (usesProtocol.test(session, protocol)) {
            throw refusing.conflict;
        }
        String prefix = "mail." + protocol + ".";
        session.put(prefix + "socketFactory", refusing);
        session.put(prefix + "ssl.socketFactory", refusing);
        session.put(prefix + "socketFactory.fallback", "false");
    }

    private void secure(Properties session, String prefix) {
        TlsSide side = tls.client();
        for (String key : CONFLICTING_KEYS) {
            refuseIf(session.containsKey(prefix + key), prefix + key);
        }
        refuseIf(session.get(prefix + "socketFactory") instanceof SSLSocketFactory, prefix + "socketFactory");

        SSLSocketFactory sockets = side.sslContext().getSocketFactory();
        Object earlier = session.put(prefix + "ssl.socketFactory", sockets);
        refuseIf(earlier != null && !earlier.equals(sockets), prefix + "ssl.socketFactory");

        // Left on, a server that our trust refuses is tried again with the JVM's.
        String fallback = prefix + "socketFactory.fallback";
        refuseIf(is(session, fallback, true), fallback);
        session.put(fallback, "false");

        String check = prefix + "ssl.checkserveridentity";
        refuseIf(side.hostnameVerification() && is(session, check, false), check);
        session.put(check, String.valueOf(side.hostnameVerification()));
    }

    private void requireStartTls(Properties session, String prefix) {
        for (String key : List.of(prefix + "starttls.enable", prefix + "starttls.required")) {
            if (is(session, key, false)) {
                throw tls.error(
                        key + "=false would let mail travel in plain text.",
                        "Remove it, or set " + prefix + "ssl.enable for a server that begins with TLS.");
            }
            session.put(key, "true");
        }
    }

    private void refuseIf(boolean conflicts, String key) {
        if (conflicts) {
            throw conflict(tls, key);
        }
    }

    /** Fails each connection of a protocol whose properties conflict with the context, and says which property does. */
    private static final class RefusingSocketFactory extends SuppliedSockets {

        final TlsConfigurationException conflict;

        RefusingSocketFactory(TlsConfigurationException conflict) {
            super(() -> {
                throw conflict;
            });
            this.conflict = conflict;
        }
    }

    private static boolean is(Properties session, String key, boolean value) {
        return String.valueOf(value).equalsIgnoreCase(String.valueOf(session.get(key)));
    }
}
