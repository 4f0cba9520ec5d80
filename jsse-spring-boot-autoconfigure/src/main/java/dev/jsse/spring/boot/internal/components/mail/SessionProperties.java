package dev.jsse.spring.boot.internal.components.mail;

import dev.jsse.TlsConfigurationException;
import dev.jsse.TlsSide;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.mail.MailTls;
import jakarta.mail.Session;
import java.util.List;
import java.util.Properties;
import javax.net.ssl.SSLSocketFactory;

/** A side as Jakarta Mail's session properties. */
final class SessionProperties implements MailTls {

    private static final List<String> PLAIN = List.of("smtp", "imap", "pop3");

    /** Each of these would replace the context, or a part of it. */
    private static final List<String> RIVALS =
            List.of("ssl.trust", "ssl.protocols", "ssl.ciphersuites", "ssl.socketFactory.class", "socketFactory.class");

    private final TlsComponent tls;

    SessionProperties(TlsComponent tls) {
        this.tls = tls;
    }

    static TlsConfigurationException conflict(TlsComponent tls, String key) {
        return tls.conflict(key, "TLS for mail");
    }

    @Override
    public Properties sessionProperties(Properties own) {
        Properties session = new Properties();
        own.stringPropertyNames().forEach(key -> session.put(key, own.getProperty(key)));
        session.putAll(own);
        for (String protocol : PLAIN) {
            String prefix = "mail." + protocol + ".";
            secure(session, prefix);
            secure(session, "mail." + protocol + "s.");
            // Else mail.smtps.class could name a transport that begins in plain text.
            session.put("mail." + protocol + "s.ssl.enable", "true");
            if (!is(session, prefix + "ssl.enable", true)) {
                requireStartTls(session, prefix);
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

    private void secure(Properties session, String prefix) {
        TlsSide side = tls.client();
        for (String rival : RIVALS) {
            refuseIf(session.containsKey(prefix + rival), prefix + rival);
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

    private static boolean is(Properties session, String key, boolean value) {
        return String.valueOf(value).equalsIgnoreCase(String.valueOf(session.get(key)));
    }
}
