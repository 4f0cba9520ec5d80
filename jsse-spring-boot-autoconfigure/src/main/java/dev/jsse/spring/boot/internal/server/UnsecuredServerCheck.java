package dev.jsse.spring.boot.internal.server;

import dev.jsse.ClientAuthentication;
import dev.jsse.SSLContextParameters;
import dev.jsse.internal.LoggedWarnings;
import dev.jsse.internal.context.DefaultTlsContext;
import dev.jsse.spring.boot.ConditionalOnTlsComponent;
import dev.jsse.spring.boot.TlsContexts;
import dev.jsse.spring.boot.internal.boot.ServerKind;
import dev.jsse.spring.boot.internal.contexts.BundleReferences;
import dev.jsse.spring.boot.internal.contexts.ContextRegistry;
import dev.jsse.spring.boot.internal.contexts.SideBundle;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.ssl.SslBundles;
import org.springframework.boot.web.server.Ssl;
import org.springframework.context.ApplicationContext;
import org.springframework.core.env.Environment;
import org.springframework.util.function.SingletonSupplier;

/** Refuses an embedded server that no context secures, where the configuration says that one should. */
final class UnsecuredServerCheck {

    private static final Log LOG = LogFactory.getLog(UnsecuredServerCheck.class);

    private final ConfigurableListableBeanFactory beans;
    private final Environment environment;
    private final ContextRegistry contexts;
    private final boolean beansExist;
    private final Supplier<InjectionPoints> injected;

    /** @param beansExist false for {@code jsse.check}, which can't see what the application's beans will do */
    UnsecuredServerCheck(ApplicationContext application, ContextRegistry contexts, boolean beansExist) {
        this.beans = (ConfigurableListableBeanFactory) application.getAutowireCapableBeanFactory();
        this.environment = application.getEnvironment();
        this.contexts = contexts;
        this.beansExist = beansExist;
        this.injected = SingletonSupplier.of(() -> new InjectionPoints(beans))::obtain;
    }

    /** @param ssl Boot's own TLS settings for the server */
    void check(@Nullable ServerKind kind, @Nullable Ssl ssl) {
        if ((ssl != null && !ssl.isEnabled())
                || environment.getProperty("server.port", "").startsWith("-")) {
            return;
        }
        boolean plain = ssl == null;
        String server = "the embedded server" + (kind == null ? "" : ", which is " + kind.key() + ",");
        String fix = (kind == null
                        ? "Use Tomcat, Jetty, Netty or Undertow, and turn on its component."
                        : "To secure it, set " + kind.setting().child("useGlobalSslContextParameters") + "=true.")
                + " If plain text is meant, set server.ssl.enabled=false.";
        List<ServerKind> enabledServers = enabledServers();
        for (ServerKind flag : enabledServers) {
            if (plain && securesNothing(flag)) {
                throw flag.setting()
                        .error("This component secures nothing, and " + server + " would serve plain text.", fix);
            }
        }
        Map<String, DefaultTlsContext> all = contexts.all();
        all.forEach((name, context) -> {
            boolean flagged = enabledServers.stream()
                    .anyMatch(flag -> name.equals(contexts.uses().get(flag.key())) && (plain || securesNothing(flag)));
            // A file that applications share may name contexts that this one has no use for.
            boolean intendedForServer = flagged || (plain && (name.equals(ContextRegistry.GLOBAL) || all.size() == 1));
            if (intendedForServer
                    && context.settings().server().clientAuthentication() == ClientAuthentication.REQUIRE
                    && !isServed(name, context)) {
                throw context.settings()
                        .setting()
                        .child("serverParameters")
                        .child("clientAuthentication")
                        .error(
                                "Client certificates are required, but no server uses this context, and " + server
                                        + (plain ? " would serve plain text." : " is configured by server.ssl.*."),
                                plain
                                        ? fix
                                        : "Remove server.ssl.* and turn on that server's component, or turn off"
                                                + " the component that secures nothing.");
            }
        });
        if (plain && !enabledServers.isEmpty()) {
            LOG.warn(LoggedWarnings.record("TLS is on only for "
                    + enabledServers.stream().map(ServerKind::setting).toList() + ", and " + server
                    + " stays in plain text. "
                    + fix));
        }
    }

    /** In a WAR the operator configures the connectors, and no flag can make them require a client certificate. */
    void checkContainer() {
        for (ServerKind flag : enabledServers()) {
            DefaultTlsContext context = contexts.require(flag.key());
            String problem = "This component does not configure the container that the application is deployed in";
            if (securesNothing(flag)
                    && context.settings().server().clientAuthentication() == ClientAuthentication.REQUIRE) {
                throw flag.setting()
                        .error(
                                problem + ", so client certificates would not be required.",
                                "Require them on the container's connector, and turn this component off there.");
            }
            LOG.warn(LoggedWarnings.record(flag.setting() + ": " + problem + "."));
        }
    }

    private List<ServerKind> enabledServers() {
        return Stream.of(ServerKind.values())
                .filter(flag -> contexts.uses().containsKey(flag.key()))
                .toList();
    }

    /** Jetty and Netty have clients too, and a context with no identity can only be meant for those. */
    private boolean securesNothing(ServerKind flag) {
        boolean clientOnly = (flag == ServerKind.JETTY || flag == ServerKind.NETTY)
                && !contexts.require(flag.key()).hasIdentity();
        return !clientOnly && !hasOwnPort(flag.key()) && beansOf(flag.key()).noneMatch(injected.get()::include);
    }

    private boolean isServed(String name, DefaultTlsContext context) {
        // A server that is built from the application's own parameters has a context that we don't see.
        boolean seesServers = beansExist && context.settings().setting().path().startsWith("ssl.");
        return context.isServing()
                || SideBundle.namesOf(name).stream()
                        .filter(SideBundle::isServer)
                        .anyMatch(this::isBundleUsed)
                || contexts.componentsOf(name).stream().anyMatch(this::serves)
                || (!seesServers
                        && Stream.of(TlsContexts.class, SSLContextParameters.class, SslBundles.class)
                                .anyMatch(injected.get()::include));
    }

    private boolean isBundleUsed(String bundle) {
        return !new BundleReferences(environment).of(bundle).isEmpty()
                || !contexts.usageOf(bundle).describe().isEmpty();
    }

    private boolean serves(String component) {
        return hasOwnPort(component)
                || beansOf(component).filter(this::isForServers).anyMatch(injected.get()::include);
    }

    private boolean hasOwnPort(String component) {
        if (component.equals("management")) {
            return environment.containsProperty("management.server.port");
        }
        return component.equals(ServerKind.UNDERTOW.key())
                && contexts.valueOf(component, "port").isPresent();
    }

    /** The beans that a component's configuration declares. */
    private Stream<String> beansOf(String component) {
        return Stream.of(beans.getBeanDefinitionNames()).filter(name -> {
            String configuration = beans.getBeanDefinition(name).getFactoryBeanName();
            ConditionalOnTlsComponent condition = configuration == null ? null : conditionOf(configuration);
            return condition != null && condition.value().equals(component);
        });
    }

    private boolean isForServers(String bean) {
        ConditionalOnTlsComponent condition = conditionOf(bean);
        return condition != null && condition.server();
    }

    private @Nullable ConditionalOnTlsComponent conditionOf(String bean) {
        return beans.findAnnotationOnBean(bean, ConditionalOnTlsComponent.class, false);
    }
}
