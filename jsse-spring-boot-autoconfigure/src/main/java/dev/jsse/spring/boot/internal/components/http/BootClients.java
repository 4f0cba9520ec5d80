package dev.jsse.spring.boot.internal.components.http;

import dev.jsse.spring.boot.TlsBundle;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.boot.BootVersions;
import dev.jsse.spring.boot.internal.components.common.Mocks;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.ssl.SslBundle;
import org.springframework.boot.ssl.SslBundles;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.util.StringUtils;

/**
 * Puts the context into the settings and the builders from which Boot makes every request factory and connector,
 * whether those beans are Boot's or the application's.
 */
final class BootClients implements BeanPostProcessor, SmartInitializingSingleton {

    private static final String SUBJECT = "Boot's HTTP clients";

    private final ConfigurableApplicationContext application;
    private final TlsComponent tls;
    private final List<Class<?>> settingsTypes;
    private final List<Class<?>> builderTypes;
    private final TransportTracker transports;
    private final Set<String> seen = ConcurrentHashMap.newKeySet();
    private final Set<SslBundle> otherBundles =
            Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

    /** The builders of clients as they were made. A test's spy takes the place of one afterwards. */
    private final Set<Object> originals = Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

    BootClients(ConfigurableApplicationContext application) {
        this.application = application;
        this.tls = TlsComponent.of("http", application.getBeanFactory());
        this.transports = new TransportTracker(tls);
        this.settingsTypes = BootVersions.present(BootVersions.HTTP_SETTINGS, application.getClassLoader());
        this.builderTypes = BootVersions.present(
                List.of(BootVersions.REQUEST_FACTORY_BUILDER, BootVersions.CONNECTOR_BUILDER),
                application.getClassLoader());
    }

    /** Stops start-up if one of Boot's properties gives all clients another bundle. */
    static void checkProperties(ConfigurableApplicationContext application) {
        TlsComponent tls = TlsComponent.of("http", application.getBeanFactory());
        Binder binder = Binder.get(application.getEnvironment());
        for (String key : BootVersions.HTTP_BUNDLE_PROPERTIES) {
            String name = binder.bind(key, String.class).orElse("");
            if (StringUtils.hasText(name)
                    && !isOurs(tls, application.getBean(SslBundles.class).getBundle(name))) {
                throw tls.conflict(key, SUBJECT);
            }
        }
    }

    @Override
    public Object postProcessBeforeInitialization(Object bean, String name) {
        if (buildsClients(bean)) {
            originals.add(bean);
        }
        return bean;
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        if (settingsTypes.stream().anyMatch(type -> type.isInstance(bean))) {
            return withOurBundle(bean, name);
        }
        if (builderTypes.stream().anyMatch(type -> type.isInstance(bean))) {
            seen.add(name);
            return secured(bean, "the application's own bean '" + name + "'");
        }
        // A spy is a copy of the builder with its transport, and could not be stubbed behind a view.
        if (!buildsClients(bean) || (!originals.remove(bean) && Mocks.isSpy(bean))) {
            return bean;
        }
        return TransportTracker.isBuilder(bean)
                ? transports.watch(bean)
                : new RestTemplateBuilders(transports, own -> secured(own, "a RestTemplate's own factory builder"))
                        .watch(bean);
    }

    private boolean buildsClients(Object bean) {
        return TransportTracker.isBuilder(bean) || RestTemplateBuilders.isFromBoot(bean, transports);
    }

    /** A conflict must stop start-up even if beans are lazy. */
    @Override
    public void afterSingletonsInstantiated() {
        settingsTypes.forEach(application::getBeansOfType);
        builderTypes.forEach(type -> application.getBeansOfType(type).forEach(this::requireSeen));
    }

    private void requireSeen(String name, Object builder) {
        if (seen.contains(name) || Mocks.isMock(builder)) {
            return;
        }
        if (new BootBuilder(builder, tls).isFromBoot()) {
            throw tls.error(
                    "The bean '" + name + "' was made before this component could secure it, as happens when a bean"
                            + " post-processor injects one of Boot's HTTP clients.",
                    "Inject that client through an ObjectProvider, and take it when it is first used.");
        }
        tls.warnNotReached("the application's own bean '" + name + "'");
    }

    /** A request factory or connector builder that gives the context to all that it builds. */
    private Object secured(Object bean, String description) {
        if (transports.isOurs(bean)) {
            return bean;
        }
        Class<?> type = builderTypes.stream()
                .filter(candidate -> candidate.isInstance(bean))
                .findFirst()
                .orElseThrow();
        BootBuilder builder = new BootBuilder(bean, tls);
        if (!builder.isFromBoot()) {
            tls.warnNotReached(description);
        }
        return transports.ours(BootVersions.implement(
                type,
                arguments -> build(builder, arguments[0] != null ? arguments[0] : BootVersions.defaultSettings(bean))));
    }

    private Object withOurBundle(Object settings, String name) {
        if (BootVersions.get(settings, "sslBundle") instanceof SslBundle theirs && !isOurs(tls, theirs)) {
            checkProperties(application);
            throw tls.conflict("The bundle in the bean '" + name + "'", SUBJECT);
        }
        return BootVersions.call(settings, "withSslBundle", bundle());
    }

    /** A bundle that the application chose for one client stays that client's. */
    private Object build(BootBuilder builder, Object settings) {
        SslBundle bundle =
                Objects.requireNonNullElseGet((SslBundle) BootVersions.get(settings, "sslBundle"), this::bundle);
        if (!isOurs(tls, bundle)) {
            if (otherBundles.add(bundle)) {
                tls.warnNotReached("a client with an SSL bundle of its own");
            }
        } else if (builder.isReadyMade()) {
            return builder.buildBare(settings);
        }
        return transports.ours(builder.build(settings, bundle));
    }

    private static boolean isOurs(TlsComponent tls, SslBundle bundle) {
        return bundle instanceof TlsBundle ours && ours.side().equals(tls.client());
    }

    private TlsBundle bundle() {
        return TlsBundle.of(tls.client());
    }
}
