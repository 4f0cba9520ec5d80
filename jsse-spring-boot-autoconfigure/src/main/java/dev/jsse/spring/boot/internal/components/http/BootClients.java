package dev.jsse.spring.boot.internal.components.http;

import static dev.jsse.spring.boot.internal.boot.BootVersions.isAny;

import dev.jsse.spring.boot.TlsBundle;
import dev.jsse.spring.boot.TlsClientAdapter;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.boot.BootVersions;
import dev.jsse.spring.boot.internal.components.guard.Exemptions;
import dev.jsse.spring.boot.internal.components.http5.Http5Pools;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.stream.Stream;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.ssl.SslBundle;
import org.springframework.boot.ssl.SslBundles;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.StringUtils;

/**
 * Puts the context into the settings and the builders from which Boot makes every request factory and connector,
 * whether those beans are Boot's or the application's.
 */
final class BootClients implements TlsClientAdapter {

    private static final String SUBJECT = "Boot's HTTP clients";

    private final ConfigurableApplicationContext application;
    private final TlsComponent tls;
    private final List<Class<?>> settingsTypes;
    private final List<Class<?>> builderTypes;
    private final Exemptions exemptions;
    private final TransportGuard transports;
    private final Set<SslBundle> otherBundles =
            Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

    BootClients(ConfigurableApplicationContext application) {
        this.application = application;
        this.tls = TlsComponent.of("http", application.getBeanFactory());
        this.exemptions = new Exemptions(tls, application.getBeanFactory());
        this.transports = new TransportGuard(exemptions);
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
    public List<Class<?>> types() {
        List<Class<?>> types = new ArrayList<>(eagerTypes());
        types.addAll(BootVersions.present(BootVersions.HTTP_CLIENT_BEANS, application.getClassLoader()));
        return types;
    }

    @Override
    public List<Class<?>> eagerTypes() {
        return Stream.concat(settingsTypes.stream(), builderTypes.stream()).toList();
    }

    /** All else takes its transport from a builder, or is guarded when a client's builder is given it. */
    @Override
    public boolean isSecured(Object client, ClientBean bean) {
        return bean.isPostProcessed() || !(bean.isInherited() || isAny(builderTypes, client));
    }

    @Override
    public Object decorate(Object exposed, ClientBean bean) {
        if (isAny(settingsTypes, exposed)) {
            return withOurBundle(exposed, bean.name());
        }
        if (isAny(builderTypes, exposed)) {
            return secured(exposed);
        }
        if (ClientBuilders.isBuilder(exposed)) {
            return new ClientBuilders(transports, this::detected).watch(exposed);
        }
        return RestTemplateBuilders.isBuilder(exposed)
                ? new RestTemplateBuilders(
                                transports,
                                own -> own != null
                                        ? secured(own)
                                        : detected(BootVersions.REQUEST_FACTORY_BUILDER)
                                                .orElseThrow())
                        .watch(exposed)
                : exposed;
    }

    @Override
    public boolean canExceptBootBeans() {
        return false;
    }

    /** The builder of this type for the library that Boot finds, if Boot's HTTP clients are there. */
    private Optional<Object> detected(String type) {
        return BootVersions.present(List.of(type), application.getClassLoader()).stream()
                .findFirst()
                .map(builder ->
                        ReflectionUtils.invokeMethod(ClassUtils.getMethod(builder, "detect", new Class<?>[0]), null))
                .map(this::secured);
    }

    /** A request factory or connector builder that gives the context to all that it builds. */
    private Object secured(Object bean) {
        if (transports.isOurs(bean)) {
            return bean;
        }
        Class<?> type = builderTypes.stream()
                .filter(candidate -> candidate.isInstance(bean))
                .findFirst()
                .orElseThrow();
        BootBuilder builder = new BootBuilder(bean, tls);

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
            return transports.ours(builder.build(settings, bundle));
        }
        if (builder.isReadyMade()) {
            return transports.guard(builder.buildBare(settings));
        }
        Object transport = builder.build(settings, bundle);
        // A customizer may have replaced Apache's client, or its pool.
        Object apache = SpringTransports.apacheClient(transport);
        return builder.isFromBoot() && (apache == null || Http5Pools.secure(apache, exemptions))
                ? transports.ours(transport)
                : transports.guard(transport);
    }

    private static boolean isOurs(TlsComponent tls, SslBundle bundle) {
        return bundle instanceof TlsBundle ours && ours.side().equals(tls.client());
    }

    private TlsBundle bundle() {
        return TlsBundle.of(tls.client());
    }
}
