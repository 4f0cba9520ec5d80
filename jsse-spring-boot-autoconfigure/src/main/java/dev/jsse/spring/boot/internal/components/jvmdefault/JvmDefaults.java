package dev.jsse.spring.boot.internal.components.jvmdefault;

import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.boot.JvmWideBeansFirst;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.List;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocketFactory;

/** Holds the JVM's two defaults until it is closed. Applications that share a JVM may close in any order. */
final class JvmDefaults implements JvmWideBeansFirst.Step, AutoCloseable {

    private record Defaults(SSLContext context, SSLSocketFactory https) {}

    /** What the JVM had, and then what each running application set. The last is in force. */
    private static final List<Defaults> HISTORY = new ArrayList<>();

    private final Defaults ours;

    JvmDefaults(TlsComponent tls) {
        SSLContext context = DefaultContext.of(tls.context());
        this.ours = new Defaults(context, context.getSocketFactory());
        synchronized (HISTORY) {
            if (HISTORY.isEmpty()) {
                HISTORY.add(current(tls));
            }
            HISTORY.add(ours);
            applyLast();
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
