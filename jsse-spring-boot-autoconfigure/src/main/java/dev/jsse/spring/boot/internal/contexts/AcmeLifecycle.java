package dev.jsse.spring.boot.internal.contexts;

import dev.jsse.internal.acme.AcmeManager;
import dev.jsse.internal.context.DefaultTlsContext;
import dev.jsse.spring.boot.internal.boot.BootProperties;
import dev.jsse.spring.boot.internal.boot.WarningLog;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.springframework.beans.factory.config.SingletonBeanRegistry;
import org.springframework.context.ApplicationContext;
import org.springframework.context.SmartLifecycle;

/** Orders certificates while the application runs. It starts in the last phase, when the servers can be challenged. */
public final class AcmeLifecycle implements SmartLifecycle {

    private static final String TEST_MARKER_BEAN = "jsseUnderTest";

    private final ContextRegistry contexts;
    private final ApplicationContext application;
    private final List<AcmeManager> started = new ArrayList<>();
    private volatile boolean running;

    public AcmeLifecycle(ContextRegistry contexts, ApplicationContext application) {
        this.contexts = contexts;
        this.application = application;
    }

    /** A test runs on production's settings, and must not use up its rate limits. */
    public static void underTest(SingletonBeanRegistry beans) {
        beans.registerSingleton(TEST_MARKER_BEAN, new Object());
    }

    public static boolean isUnderTest(ApplicationContext application) {
        return application.containsBean(TEST_MARKER_BEAN);
    }

    @Override
    public synchronized void start() {
        running = true;
        for (DefaultTlsContext context : contexts.all().values()) {
            AcmeManager acme = context.acme();
            if (acme == null) {
                continue;
            }
            if (isUnderTest(application)
                    && !acme.settings().directory().getHost().matches("localhost|127(\\.\\d+){3}|\\[::1]")) {
                WarningLog.warn(
                        getClass(),
                        acme.settings() + ": Nothing is ordered, because this is a test and the CA is not on"
                                + " localhost. For TLS in tests, give them a profile"
                                + " with development certificates instead.");
                continue;
            }
            // A parent context starts before its child's server does.
            acme.start(application.containsBean("webServerStartStop") ? Duration.ZERO : Duration.ofSeconds(2));
            started.add(acme);
        }
        if (!started.isEmpty()) {
            List.of("readiness", "liveness").forEach(this::warnIfProbedBy);
        }
    }

    private void warnIfProbedBy(String group) {
        String prefix = "management.endpoint.health.group." + group;
        BootProperties boot = new BootProperties(application.getEnvironment());
        List<String> included = boot.list(prefix + ".include");
        if ((included.contains("tls") || included.contains("*"))
                && !boot.list(prefix + ".exclude").contains("tls")) {
            WarningLog.warn(
                    getClass(),
                    prefix + ".include: The indicator tls is down until ACME has a certificate, and a pod that fails"
                            + " this probe never gets the CA's challenge. Leave tls out of the group.");
        }
    }

    @Override
    public synchronized void stop() {
        running = false;
        started.forEach(AcmeManager::stop);
        started.clear();
    }

    @Override
    public boolean isRunning() {
        return running;
    }
}
