package dev.jsse.spring.boot.internal.server;

import dev.jsse.TlsSide;
import dev.jsse.spring.boot.internal.audit.ConnectionAudit;
import dev.jsse.spring.boot.internal.boot.BootVersions;
import dev.jsse.spring.boot.internal.boot.ServerKind;
import dev.jsse.spring.boot.internal.contexts.ContextRegistry;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.web.server.ConfigurableWebServerFactory;
import org.springframework.boot.web.server.Ssl;
import org.springframework.boot.web.server.WebServer;
import org.springframework.boot.web.server.WebServerFactory;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationEvent;
import org.springframework.context.ApplicationListener;
import org.springframework.context.SmartLifecycle;
import org.springframework.core.PriorityOrdered;
import org.springframework.util.ClassUtils;

/**
 * Secures the server factory of one application context, after every {@code WebServerFactoryCustomizer}, whatever its
 * order. Just before the port opens, it checks that the server is what the configuration says.
 */
final class ServerPostProcessor
        implements BeanPostProcessor, PriorityOrdered, SmartLifecycle, ApplicationListener<ApplicationEvent> {

    private final ServerPort port;
    private final ApplicationContext application;
    private final List<EmbeddedServer> secured = new ArrayList<>();
    private volatile boolean checked;

    ServerPostProcessor(ServerPort port, ApplicationContext application) {
        this.port = port;
        this.application = application;
    }

    /** Early, to see a factory that another post-processor depends on. */
    @Override
    public int getOrder() {
        return LOWEST_PRECEDENCE;
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        if (bean instanceof ConfigurableWebServerFactory factory) {
            ServerKind kind = ServerKind.of(factory.getClass());
            choose(factory).ifPresent(selection -> {
                if (kind == null) {
                    throw selection.error(
                            factory.getClass().getName() + " is not a server that can be secured.",
                            "Use Tomcat, Jetty, Netty or Undertow.");
                }
                EmbeddedServer server = new EmbeddedServer(factory, kind, selection);
                // A factory of the other web type builds no server of Boot's. The application uses it when it likes.
                if (isReactive(factory) == isReactive(application)) {
                    secured.add(server);
                }
            });
        }
        return bean;
    }

    /** Before the phase in which Boot opens the port. */
    @Override
    public int getPhase() {
        return Integer.MIN_VALUE;
    }

    @Override
    public void start() {
        if (!checked) {
            checked = true;
            check();
        }
    }

    @Override
    public void stop() {}

    /** It holds nothing that has to be stopped. */
    @Override
    public boolean isRunning() {
        return false;
    }

    /** The side that this application context's server uses. */
    Optional<TlsSide> securedSide() {
        return secured.stream().findFirst().map(EmbeddedServer::side);
    }

    /** A factory that was not secured here must not need it. */
    private void check() {
        if (webServer(application) == null) {
            ContextRegistry contexts = isInContainer() ? contexts() : null;
            if (contexts != null) {
                new UnsecuredServerCheck(application, contexts, true).checkContainer();
            }
            return;
        }
        if (secured.isEmpty()) {
            application
                    .getBeansOfType(WebServerFactory.class, false, false)
                    .values()
                    .forEach(this::checkUnsecured);
        }
        // Where a later post-processor has wrapped or replaced the bean, this tells which factory built the server.
        secured.forEach(EmbeddedServer::checkBeforeStart);
    }

    /** Boot's event for a server that has started is in another package in each version, so it goes by its source. */
    @Override
    public void onApplicationEvent(ApplicationEvent event) {
        if (event.getSource() instanceof WebServer server && server.equals(webServer(application))) {
            onListening(server);
        }
    }

    /** Nothing may ask for the port any earlier: Tomcat would then add a plain connector on port 8080. */
    void onListening(WebServer server) {
        secured.forEach(embedded -> embedded.onListening(server));
        ConnectionAudit audit =
                application.getBeanProvider(ConnectionAudit.class).getIfAvailable();
        if (audit != null && server.getPort() > 0) {
            audit.declareServer(server.getPort(), securedSide().orElse(null));
        }
    }

    static @Nullable WebServer webServer(ApplicationContext context) {
        return (WebServer) optional(context, "getWebServer");
    }

    /** Whether the servlet context is neither a test's mock nor that of a parent's embedded server. */
    private boolean isInContainer() {
        Object servlets = optional(application, "getServletContext");
        return servlets != null
                && !servlets.getClass().getName().startsWith("org.springframework.")
                && Stream.iterate(application, Objects::nonNull, ApplicationContext::getParent)
                        .allMatch(context -> webServer(context) == null);
    }

    private void checkUnsecured(Object factory) {
        choose(factory).ifPresent(selection -> {
            throw selection.error(
                    "The context was not applied to " + factory.getClass().getName()
                            + ": it is a registered singleton, was"
                            + " changed by a later post-processor, or is in an application context without this"
                            + " starter's auto-configuration.",
                    "Declare the factory with @Bean, in a context that has auto-configuration.");
        });
        ContextRegistry contexts = contexts();
        // A factory of the other web type builds no server of Boot's.
        if (port == ServerPort.MAIN && contexts != null && isReactive(factory) == isReactive(application)) {
            new UnsecuredServerCheck(application, contexts, true)
                    .check(ServerKind.of(factory.getClass()), ssl(factory));
        }
    }

    private Optional<ServerSelection> choose(Object factory) {
        ContextRegistry contexts = contexts();
        ServerKind kind = ServerKind.of(factory.getClass());
        // Another server takes a bundle as any library does.
        return contexts == null
                ? Optional.empty()
                : port.choose(kind, kind == null ? null : ssl(factory), contexts, application.getEnvironment());
    }

    private @Nullable ContextRegistry contexts() {
        return application.getBeanProvider(ContextRegistry.class).getIfAvailable();
    }

    /** By name, since the interfaces moved between Boot versions. */
    private static boolean isReactive(Object factoryOrApplication) {
        return ClassUtils.getAllInterfacesAsSet(factoryOrApplication).stream()
                .anyMatch(type -> type.getSimpleName().contains("ReactiveWeb"));
    }

    private static @Nullable Ssl ssl(Object factory) {
        return (Ssl) optional(factory, "getSsl");
    }

    private static @Nullable Object optional(Object target, String getter) {
        return BootVersions.has(target, getter) ? BootVersions.get(target, getter) : null;
    }
}
