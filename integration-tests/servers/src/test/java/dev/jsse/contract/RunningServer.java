package dev.jsse.contract;

import static org.awaitility.Awaitility.await;

import dev.jsse.spring.boot.TlsReloadFailedEvent;
import dev.jsse.spring.boot.TlsReloadedEvent;
import dev.jsse.spring.boot.undertow.UndertowListener;
import dev.jsse.testing.TestedProvider;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ApplicationContextInitializer;
import org.springframework.context.ApplicationEvent;
import org.springframework.context.ApplicationListener;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.support.GenericApplicationContext;

/** A started {@link PeerApplication} on loopback, with the events of its reloads. */
record RunningServer(
        ConfigurableApplicationContext application, List<TlsReloadedEvent> reloads, List<TlsReloadFailedEvent> failures)
        implements AutoCloseable {

    static RunningServer start(ServerVariant pair, Map<String, Object> properties) {
        return start(pair, properties, application -> {});
    }

    /** With further beans, as the application's own. */
    static RunningServer start(
            ServerVariant pair,
            Map<String, Object> properties,
            ApplicationContextInitializer<GenericApplicationContext> beans) {
        Map<String, Object> all = new HashMap<>(Map.of(
                "server.address",
                "127.0.0.1",
                "server.port",
                0,
                "server.shutdown",
                "immediate",
                "spring.main.banner-mode",
                "off",
                "spring.main.lazy-initialization",
                true,
                "spring.reactor.netty.shutdown-quiet-period",
                "0s"));
        all.putAll(properties);
        List<TlsReloadedEvent> reloads = new CopyOnWriteArrayList<>();
        List<TlsReloadFailedEvent> failures = new CopyOnWriteArrayList<>();
        ApplicationListener<ApplicationEvent> listener = event -> {
            if (event instanceof TlsReloadedEvent reload) {
                reloads.add(reload);
            } else if (event instanceof TlsReloadFailedEvent failure) {
                failures.add(failure);
            }
        };
        return new RunningServer(
                new SpringApplicationBuilder(PeerApplication.class)
                        .web(pair.type())
                        .properties(TestedProvider.choose(all))
                        .listeners(listener)
                        .initializers(beans)
                        .registerShutdownHook(false)
                        .run(),
                reloads,
                failures);
    }

    int port() {
        UndertowListener listener =
                application.getBeanProvider(UndertowListener.class).getIfAvailable();
        return listener != null
                ? listener.address().getPort()
                : application.getEnvironment().getRequiredProperty("local.server.port", Integer.class);
    }

    int managementPort() {
        return application.getEnvironment().getRequiredProperty("local.management.port", Integer.class);
    }

    /** Makes a change, and waits until it is in use. */
    void rotate(Runnable change) {
        waitFor(reloads, change);
    }

    /** Makes a change, and waits until it is refused. */
    String spoil(Runnable change) {
        return waitFor(failures, change).getFailure().getMessage();
    }

    private static <E> E waitFor(List<E> events, Runnable change) {
        int before = events.size();
        change.run();
        await().pollInterval(Duration.ofMillis(10))
                .atMost(Duration.ofSeconds(30))
                .until(() -> events.size() > before);
        return events.get(before);
    }

    @Override
    public void close() {
        application.close();
    }
}
