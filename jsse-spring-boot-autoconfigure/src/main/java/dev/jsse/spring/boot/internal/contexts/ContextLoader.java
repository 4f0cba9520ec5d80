package dev.jsse.spring.boot.internal.contexts;

import dev.jsse.SSLContextParameters;
import dev.jsse.TlsConfigurationException;
import dev.jsse.TlsListener;
import dev.jsse.internal.Setting;
import dev.jsse.internal.context.DefaultTlsContext;
import dev.jsse.internal.settings.SettingsReader;
import dev.jsse.spring.boot.TlsReloadFailedEvent;
import dev.jsse.spring.boot.TlsReloadedEvent;
import dev.jsse.spring.boot.internal.binding.EnvironmentResolver;
import dev.jsse.spring.boot.internal.binding.ParametersMapper;
import dev.jsse.spring.boot.internal.properties.ContextProperties;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeansException;
import org.springframework.beans.factory.BeanCurrentlyInCreationException;
import org.springframework.context.ApplicationContext;

/**
 * Loads each context once, when it is first asked for. A bean that describes one context may therefore use a client on
 * another.
 */
final class ContextLoader {

    private final ApplicationContext application;
    private final ParametersMapper mapper;
    private final Map<String, DefaultTlsContext> loaded = new ConcurrentHashMap<>();
    private final Set<String> loading = ConcurrentHashMap.newKeySet();
    private final Map<String, Object> locks = new ConcurrentHashMap<>();
    private final List<DefaultTlsContext> owned = new CopyOnWriteArrayList<>();
    private final List<Runnable> removals = new CopyOnWriteArrayList<>();
    private volatile boolean closed;

    ContextLoader(ApplicationContext application) {
        this.application = application;
        this.mapper = new ParametersMapper(application);
    }

    Supplier<DefaultTlsContext> fromProperties(String name, ContextProperties properties, Setting setting) {
        return () -> getOrLoad(
                name,
                setting,
                () -> loadOwned(name, mapper.fill(new SSLContextParameters(), properties, setting), setting));
    }

    /** For a context that extends another, whose properties it already has. */
    Supplier<DefaultTlsContext> extending(
            String name,
            ContextProperties own,
            Setting setting,
            Supplier<DefaultTlsContext> parent,
            ContextProperties parents) {
        Predicate<Function<ContextProperties, @Nullable Object>> same =
                property -> Objects.equals(property.apply(own), property.apply(parents));
        boolean shares = same.test(ContextProperties::reload)
                && same.test(ContextProperties::devCertificates)
                && same.test(ContextProperties::spiffe);
        boolean keys = shares
                && same.test(ContextProperties::keyManagers)
                && same.test(ContextProperties::certAlias)
                && same.test(ContextProperties::acme);
        boolean trust = shares && same.test(ContextProperties::trustManagers);
        return () -> getOrLoad(name, setting, () -> {
            // First, so that a fault in an inherited property is reported by the key that the user wrote.
            DefaultTlsContext loadedParent = parent.get();
            SSLContextParameters parameters = mapper.fill(new SSLContextParameters(), own, setting);
            return () -> own(loadedParent.loadChild(SettingsReader.context(parameters, setting), keys, trust));
        });
    }

    /** Loads from a bean, to which this setting refers. */
    Supplier<DefaultTlsContext> fromBean(String name, String beanName, Setting reference) {
        return () -> getOrLoad(name, reference, () -> {
            Object bean = application.getBean(beanName);
            if (bean instanceof GlobalParameters ours) {
                // The bean closes what it loads, and it may be a parent context's.
                return ours::load;
            }
            if (!(bean instanceof SSLContextParameters parameters)) {
                throw reference.error(
                        "The bean '" + beanName + "' is a " + bean.getClass().getName() + ".",
                        "It must be a " + SSLContextParameters.class.getName() + ".");
            }
            if (parameters.getContext() == null) {
                parameters.setContext(new EnvironmentResolver(application.getEnvironment()));
            }
            return loadOwned(name, parameters, new Setting(beanName, false));
        });
    }

    /** A parent's context goes on rotating after this application context has closed, and must not hold on to it. */
    void listen(DefaultTlsContext context, TlsListener listener) {
        context.addListener(listener);
        removals.add(() -> context.reloader().removeListener(listener));
        if (closed) {
            context.reloader().removeListener(listener);
        }
    }

    void close() {
        closed = true;
        removals.forEach(Runnable::run);
        owned.forEach(DefaultTlsContext::close);
    }

    private Supplier<DefaultTlsContext> loadOwned(String name, SSLContextParameters parameters, Setting setting) {
        return () -> own(DefaultTlsContext.load(
                SettingsReader.context(parameters, setting, name.equals(ContextRegistry.GLOBAL))));
    }

    private DefaultTlsContext own(DefaultTlsContext context) {
        owned.add(context);
        return closed ? context : context.startPolling();
    }

    /** The beans are made first, under no lock of ours, because making them may ask for another context. */
    private DefaultTlsContext getOrLoad(String name, Setting setting, Supplier<Supplier<DefaultTlsContext>> makeBeans) {
        DefaultTlsContext known = loaded.get(name);
        if (known != null) {
            return known;
        }
        Supplier<DefaultTlsContext> load;
        try {
            load = makeBeans.get();
        } catch (BeansException e) {
            throw e.contains(BeanCurrentlyInCreationException.class) ? cycle(name, setting) : e;
        }
        // A lock for each context, because one may wait for a source that needs a client on another.
        synchronized (locks.computeIfAbsent(name, unused -> new Object())) {
            return loadOnce(name, setting, load);
        }
    }

    /** Not computeIfAbsent, because a resolver of placeholders may ask for another context meanwhile. */
    private DefaultTlsContext loadOnce(String name, Setting setting, Supplier<DefaultTlsContext> load) {
        DefaultTlsContext context = loaded.get(name);
        if (context != null) {
            return context;
        }
        if (!loading.add(name)) {
            throw cycle(name, setting);
        }
        try {
            context = publishingEvents(name, load.get());
            loaded.put(name, context);
            return context;
        } finally {
            loading.remove(name);
        }
    }

    private static RuntimeException cycle(String name, Setting setting) {
        return setting.error(
                "The context '" + name + "' is described by a bean that itself needs a client on that context, as when"
                        + " it injects RestClient.Builder while ssl.component.http is on.",
                "Let that bean make its own client, as with RestClient.builder(), on the bundle of another context"
                        + " under ssl.contexts. Or give the client's component a context of its own.");
    }

    private DefaultTlsContext publishingEvents(String name, DefaultTlsContext context) {
        context.reloader().failures().name(name);
        listen(context, new TlsListener() {
            @Override
            public void reloaded() {
                application.publishEvent(new TlsReloadedEvent(context, name));
            }

            @Override
            public void reloadFailed(TlsConfigurationException failure) {
                application.publishEvent(new TlsReloadFailedEvent(context, name, failure));
            }
        });
        return context;
    }
}
