package dev.jsse.spring.boot.internal.jvm;

import org.jspecify.annotations.Nullable;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.context.event.ApplicationEnvironmentPreparedEvent;
import org.springframework.boot.context.event.ApplicationFailedEvent;
import org.springframework.boot.context.event.ApplicationPreparedEvent;
import org.springframework.boot.context.event.ApplicationStartedEvent;
import org.springframework.boot.context.event.ApplicationStartingEvent;
import org.springframework.boot.context.event.SpringApplicationEvent;
import org.springframework.context.ApplicationListener;
import org.springframework.core.Ordered;

/** Keeps {@link EarlyClients} up to date with an application's properties while it starts. */
final class EarlyClientsListener implements ApplicationListener<SpringApplicationEvent>, Ordered {

    /** One application may start another on its thread, as Spring Cloud's bootstrap does. */
    private record Start(
            SpringApplication application,
            EarlyClients clients,
            @Nullable Start outer) {}

    private static final ThreadLocal<@Nullable Start> STARTING = new ThreadLocal<>();

    /** Those of the application that this thread is starting, if it is starting one. */
    static @Nullable EarlyClients current() {
        Start start = STARTING.get();
        return start == null ? null : start.clients();
    }

    /** Right after the listener that reads the configuration, and before logging makes its appenders. */
    @Override
    public int getOrder() {
        return Ordered.HIGHEST_PRECEDENCE + 11;
    }

    @Override
    public void onApplicationEvent(SpringApplicationEvent event) {
        SpringApplication application = event.getSpringApplication();
        Start start = STARTING.get();
        if (event instanceof ApplicationStartingEvent) {
            STARTING.set(new Start(application, new EarlyClients(application.getClassLoader()), start));
        } else if (start != null && start.application().equals(application)) {
            follow(start, event);
        }
    }

    private static void follow(Start start, SpringApplicationEvent event) {
        if (event instanceof ApplicationEnvironmentPreparedEvent prepared) {
            start.clients().update(prepared.getEnvironment());
        } else if (event instanceof ApplicationPreparedEvent prepared) {
            start.clients().update(prepared.getApplicationContext().getEnvironment());
        } else if (event instanceof ApplicationStartedEvent || event instanceof ApplicationFailedEvent) {
            start.clients().close();
            if (start.outer() == null) {
                STARTING.remove();
            } else {
                STARTING.set(start.outer());
            }
        }
    }
}
