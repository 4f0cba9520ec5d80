package dev.jsse.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.TlsConfigurationException;
import dev.jsse.spring.boot.internal.boot.BootVersions;
import java.io.IOException;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.catalina.connector.Connector;
import org.junit.jupiter.api.Tag;
import org.springframework.beans.BeanUtils;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.web.server.ConfigurableWebServerFactory;
import org.springframework.boot.web.server.Ssl;
import org.springframework.context.ApplicationContextInitializer;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.core.Ordered;
import org.springframework.util.ClassUtils;
import org.springframework.util.StringUtils;

/** The ways in which an application sets an embedded server's TLS beside the flag. */
class CustomizerConflictTest extends CustomizerFixture {

    /** The control is the same customizer beside a context that agrees with it, or for Netty, beside none. */
    @OncePerServer
    void aCustomizerThatDemandsCertificatesStopsStartUp(ServerVariant pair) throws IOException {
        Customizers customizers = Customizers.of(pair);
        assertStops(pair, customizer(0, customizers::demandCertificates), pair.component(), customizers.demand());

        requireClientCertificates();
        AtomicBoolean tuned = new AtomicBoolean();
        assertRequiresCertificates(pair, customizer(0, factory -> {
            customizers.tune(factory, () -> tuned.set(true));
            if (!pair.server().equals("netty")) {
                customizers.demandCertificates(factory);
            }
        }));
        assertThat(tuned).isTrue();
    }

    @Tag("slow")
    @EachEmbeddedVariant
    void aConflictStopsStartUpAtAnyOrderAndFromAPostProcessor(ServerVariant pair) {
        Customizers customizers = Customizers.of(pair);
        for (var beans : List.of(
                customizer(Ordered.HIGHEST_PRECEDENCE, customizers::demandCertificates),
                postProcessor(customizers::demandCertificates))) {
            assertStops(pair, beans, pair.component(), "both configure the embedded server", customizers.demand());
        }
    }

    @Tag("slow")
    @OncePerServer
    void otherChangesToTlsStopStartUp(ServerVariant pair) {
        Customizers.of(pair)
                .others()
                .forEach((words, change) -> assertStops(pair, customizer(0, change), pair.component(), words));
    }

    @Tag("slow")
    @OncePerServer
    void setSslStopsStartUpAtAnyTime(ServerVariant pair) {
        assertStops(pair, customizer(Ordered.LOWEST_PRECEDENCE, factory -> factory.setSsl(new Ssl())), "setSsl");
        assertStops(pair, postProcessor(factory -> factory.setSsl(null)), "later call of setSsl");
        assertStops(
                pair,
                postProcessor(
                        factory -> ((Ssl) BootVersions.get(factory, "getSsl")).setClientAuth(Ssl.ClientAuth.NEED)),
                "later call of setClientAuth");
    }

    @Tag("slow")
    @OncePerServer
    void aBundleOfOursIsGuardedAsTheFlagIs(ServerVariant pair) {
        properties.put(pair.flag(), false);
        properties.put("server.ssl.bundle", "global-server");
        Customizers customizers = Customizers.of(pair);
        assertStops(pair, customizer(0, customizers::demandCertificates), "server.ssl.bundle", customizers.demand());
    }

    @Tag("slow")
    @EachEmbeddedVariant
    void theApplicationsOwnFactoryIsSecuredThoughItsCustomizersAreCleared(ServerVariant pair) throws IOException {
        requireClientCertificates();
        assertRequiresCertificates(pair, application -> {
            application.registerBean("own", factoryType(pair));
            postProcessor(factory ->
                            BootVersions.set(factory, Customizers.of(pair).setter(pair), List.of()))
                    .initialize(application);
        });
    }

    @Tag("slow")
    @OncePerServer
    void aFactoryThatOurHookMissesStopsStartUp(ServerVariant pair) {
        // Boot's reactive context refuses a ready-made factory by itself.
        if (pair.type() == WebApplicationType.SERVLET) {
            assertStops(
                    pair,
                    application -> application.getBeanFactory().registerSingleton("own", newFactory(pair)),
                    pair.component(),
                    "was not applied to");
        }
        assertStops(pair, replacer(factory -> newFactory(pair)), pair.component(), "was not applied to");
    }

    @Tag("slow")
    @OncePerBootVersion
    void aFactoryOfTheOtherWebTypeMayStayUnused(ServerVariant pair) throws IOException {
        requireClientCertificates();
        Object other = newFactory(new ServerVariant(pair.server(), pair.boot(), WebApplicationType.REACTIVE));
        assertRequiresCertificates(
                pair,
                application -> application.registerBean(
                        "other",
                        ConfigurableWebServerFactory.class,
                        () -> (ConfigurableWebServerFactory) other,
                        bean -> bean.setLazyInit(false)));
    }

    @Tag("slow")
    @OncePerBootVersion
    void aChangeByABeanAfterTheServerIsBuiltStopsStartUp(ServerVariant pair) {
        assertStops(pair, Late.tomcat(), "The application's code (setCertificateVerification)");
    }

    @Tag("slow")
    @OncePerServer
    void aFurtherPortIsLeftAloneWithAWarning(ServerVariant pair) throws IOException {
        requireClientCertificates();
        AtomicBoolean added = new AtomicBoolean();
        assertRequiresCertificates(
                pair, customizer(0, factory -> added.set(Customizers.of(pair).addPlainPort(factory))));
        assertThat(warnings.stream().filter(line -> line.startsWith(pair.component() + " does not configure the app")))
                .hasSize(added.get() ? 1 : 0);
    }

    @Tag("slow")
    @OncePerServer
    void theManagementPortIsGuardedToo(ServerVariant pair) {
        properties.put("management.server.port", 0);
        properties.put("management.server.address", "127.0.0.1");
        properties.put(ManagementClientAuthCustomizer.KEY, pair.server());
        assertStops(
                pair,
                application -> {},
                "both configure the management port",
                Customizers.of(pair).demand());
    }

    @Tag("slow")
    @OncePerBootVersion
    void aChildContextWithoutOurBeansStopsStartUp(ServerVariant pair) {
        properties.put(pair.flag(), true);
        try (ConfigurableApplicationContext parent = new SpringApplicationBuilder(TlsOnly.class)
                .web(WebApplicationType.NONE)
                .properties(properties)
                .registerShutdownHook(false)
                .run()) {
            ApplicationContextInitializer<GenericApplicationContext> server = child -> child.registerBean(
                    "own",
                    ConfigurableWebServerFactory.class,
                    () -> newFactory(pair),
                    bean -> ((RootBeanDefinition) bean).setTargetType(factoryType(pair)));
            assertThatThrownBy(() -> new SpringApplicationBuilder(Bare.class)
                            .parent(parent)
                            .web(pair.type())
                            .initializers(server)
                            .registerShutdownHook(false)
                            .run()
                            .close())
                    .isInstanceOf(TlsConfigurationException.class)
                    .hasMessageContainingAll(pair.component(), "was not applied to");
        }
    }

    @EnableAutoConfiguration
    static final class TlsOnly {}

    static final class Bare {}

    private static Class<?> factoryType(ServerVariant pair) {
        String server = StringUtils.capitalize(pair.server());
        String type = pair.type() == WebApplicationType.SERVLET ? "Servlet" : "Reactive";
        String folder = !pair.boot().startsWith("4")
                ? "web.embedded." + pair.server()
                : server.equals("Netty") ? "reactor.netty" : pair.server() + "." + type.toLowerCase(Locale.ROOT);
        return ClassUtils.resolveClassName(
                "org.springframework.boot." + folder + "." + server + type + "WebServerFactory", null);
    }

    private static ConfigurableWebServerFactory newFactory(ServerVariant pair) {
        ConfigurableWebServerFactory factory =
                (ConfigurableWebServerFactory) BeanUtils.instantiateClass(factoryType(pair));
        factory.setAddress(InetAddress.getLoopbackAddress());
        factory.setPort(0);
        return factory;
    }

    /** Keeps Tomcat's classes out of the other servers' JVMs. */
    private static final class Late {

        static ApplicationContextInitializer<GenericApplicationContext> tomcat() {
            List<Connector> connectors = new ArrayList<>();
            return application -> {
                customizer(0, factory -> Customizers.OfTomcat.add(factory, connectors::add))
                        .initialize(application);
                application.registerBean(
                        SmartInitializingSingleton.class,
                        () -> () -> connectors.get(0).findSslHostConfigs()[0].setCertificateVerification("required"));
            };
        }
    }
}
