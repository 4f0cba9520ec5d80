package dev.jsse.spring.boot.internal.components.jvmdefault;

import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.boot.JvmWideBeansFirst;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.List;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocketFactory;
import org.springframework.beans.factory.SmartInitializingSingleton;

/** Holds the JVM's two defaults until it is closed. Applications that share a JVM may close in any order. */
final class JvmDefaults implements JvmWideBeansFirst.Step, SmartInitializingSingleton, AutoCloseable {

    private record Defaults(SSLContext context, SSLSocketFactory https) {}

    static final String SUBJECT = "the JVM's default";

    /** What the JVM had, and then what each running application set. The last is in force. */
    private static final List<Defaults> HISTORY = new ArrayList<>();

    private final TlsComponent tls;
    private final Defaults ours;

    JvmDefaults(TlsComponent tls) {
        this.tls = tls;
        SSLContext context = DefaultContext.of(tls.context());
        this.ours = new Defaults(context, context.getSocketFactory());
        synchronized (HISTORY) {
            if (HISTORY.isEmpty()) {
                Defaults jvms = current(tls);
                checkEarlier(jvms);
                HISTORY.add(jvms);
            }
            HISTORY.add(ours);
            applyLast();
        }
    }

    /** The JVM tells nobody when a default is set, so this is the last look. */
    @Override
    public void afterSingletonsInstantiated() {
        synchronized (HISTORY) {
            Defaults expected = HISTORY.get(HISTORY.size() - 1);
            Defaults actual = current(tls);
            if (!actual.context().equals(expected.context())) {
                throw tls.conflict("A bean's call of SSLContext.setDefault", SUBJECT);
            }
            if (!actual.https().equals(expected.https())) {
                throw tls.conflict("A bean's call of HttpsURLConnection.setDefaultSSLSocketFactory", SUBJECT);
            }
        }
    }

    @Override
    public void close() {
        synchronized (HISTORY) {
            if (HISTORY.remove(ours)) {
                applyLast();
                if (HISTORY.size() == 1) {
                    HISTORY.clear();
                }
            }
        }
    }

    private void checkEarlier(Defaults earlier) {
        // Only the context that the JVM makes for itself has this name.
        if (!earlier.context().getProtocol().equalsIgnoreCase("Default")) {
            throw tls.conflict("An earlier call of SSLContext.setDefault", SUBJECT);
        }
        if (!System.getProperty("javax.net.ssl.keyStore", "").isEmpty()) {
            tls.warnReplaced("the key of the system property javax.net.ssl.keyStore");
        }
        if (!earlier.https()
                .getClass()
                .equals(earlier.context().getSocketFactory().getClass())) {
            throw tls.conflict("An earlier call of HttpsURLConnection.setDefaultSSLSocketFactory", SUBJECT);
        }
    }

    private static void applyLast() {
        Defaults last = HISTORY.get(HISTORY.size() - 1);
        SSLContext.setDefault(last.context());
        HttpsURLConnection.setDefaultSSLSocketFactory(last.https());
    }

    private static Defaults current(TlsComponent tls) {
        try {
            return new Defaults(SSLContext.getDefault(), HttpsURLConnection.getDefaultSSLSocketFactory());
        } catch (NoSuchAlgorithmException e) {
            throw tls.error(
                    "",
                    "The JVM's own default context, which is put back on shutdown, does not load.",
                    "Correct or remove the javax.net.ssl.* system properties.",
                    e);
        }
    }
}
