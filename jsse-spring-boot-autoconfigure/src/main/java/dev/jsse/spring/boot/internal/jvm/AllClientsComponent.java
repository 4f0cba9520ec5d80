package dev.jsse.spring.boot.internal.jvm;

import dev.jsse.internal.jvm.Installation;
import dev.jsse.internal.jvm.JvmDefaults;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.boot.JvmWideBeansFirst;
import dev.jsse.spring.boot.internal.contexts.ContextRegistry;
import dev.jsse.spring.boot.internal.contexts.HostRoutes;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;

/** Keeps an application's routes in force. It is made before the application's own beans, and so closed after them. */
public final class AllClientsComponent implements JvmWideBeansFirst.Step, SmartInitializingSingleton, AutoCloseable {

    private static final Set<AllClientsComponent> ACTIVE = ConcurrentHashMap.newKeySet();

    private final TlsComponent tls;
    private final ContextRegistry contexts;
    private final ConfigurableListableBeanFactory beans;
    private final Installation installation;
    private int tests;
    private boolean closed;

    AllClientsComponent(TlsComponent tls, ContextRegistry contexts, ConfigurableListableBeanFactory beans) {
        this.tls = tls;
        this.contexts = contexts;
        this.beans = beans;
        if (isAnyActive() && beans.getParentBeanFactory() == null) {
            tls.warnReplaced("that of another application in this JVM, for the clients of both, until this one closes");
        }
        this.installation = Installation.open(HostRoutes.of(contexts));
        ACTIVE.add(this);
    }

    static boolean isAnyActive() {
        return !ACTIVE.isEmpty();
    }

    /** Beans may have installed a provider, or set a default. */
    @Override
    public void afterSingletonsInstantiated() {
        HostRoutes.checkBeans(contexts, beans);
        Installation.stayFirst();
        JvmDefaults own = JvmDefaults.own();
        if (own.hasApplicationContext()) {
            tls.warnNotReached("the context that the application gave to SSLContext.setDefault");
        } else if (own.hasApplicationFactory()) {
            tls.warnNotReached(
                    "the factory that the application gave to HttpsURLConnection.setDefaultSSLSocketFactory");
        }
    }

    /** A test's application context stays open in a cache, and is in force only while one of its classes runs. */
    public synchronized void testClassStarted() {
        tests++;
        if (!closed) {
            installation.resume();
            ACTIVE.add(this);
        }
    }

    public synchronized void testClassEnded() {
        if (--tests == 0) {
            installation.suspend();
            ACTIVE.remove(this);
        }
    }

    @Override
    public synchronized void close() {
        closed = true;
        installation.close();
        ACTIVE.remove(this);
    }
}
