package dev.jsse.spring.boot.internal.jvm;

import dev.jsse.internal.jvm.JvmDefaults;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.boot.JvmWideBeansFirst;
import javax.net.ssl.SSLContext;
import org.springframework.beans.factory.SmartInitializingSingleton;

/** Holds the JVM's two defaults until it is closed. Applications that share a JVM may close in any order. */
final class JvmDefaultComponent implements JvmWideBeansFirst.Step, SmartInitializingSingleton, AutoCloseable {

    static final String SUBJECT = "the JVM's default";

    private final TlsComponent tls;
    private final JvmDefaults ours;

    JvmDefaultComponent(TlsComponent tls) {
        this.tls = tls;
        SSLContext context = DefaultContext.of(tls.context());
        this.ours = new JvmDefaults(context, context.getSocketFactory());
        JvmDefaults earlier = JvmDefaults.own();
        if (earlier.hasApplicationContext()) {
            throw tls.conflict("An earlier call of SSLContext.setDefault", SUBJECT);
        }
        warnOfJvmKey(tls);
        if (earlier.hasApplicationFactory()) {
            throw tls.conflict("An earlier call of HttpsURLConnection.setDefaultSSLSocketFactory", SUBJECT);
        }
        JvmDefaults.hold(ours);
    }

    static void warnOfJvmKey(TlsComponent tls) {
        if (!System.getProperty("javax.net.ssl.keyStore", "").isEmpty()) {
            tls.warnReplaced("the key of the system property javax.net.ssl.keyStore");
        }
    }

    /** The JVM tells nobody when a default is set, so this is the last look. */
    @Override
    public void afterSingletonsInstantiated() {
        if (JvmDefaults.isReplaced(JvmDefaults::context)) {
            throw tls.conflict("A bean's call of SSLContext.setDefault", SUBJECT);
        }
        if (JvmDefaults.isReplaced(JvmDefaults::https)) {
            throw tls.conflict("A bean's call of HttpsURLConnection.setDefaultSSLSocketFactory", SUBJECT);
        }
    }

    @Override
    public void close() {
        JvmDefaults.release(ours);
    }
}
