package dev.jsse.spring.boot.internal.contexts;

import dev.jsse.SSLContextParameters;
import dev.jsse.TlsConfigurationException;
import dev.jsse.TlsContext;
import dev.jsse.TlsListener;
import dev.jsse.internal.Setting;
import dev.jsse.internal.context.LiveContext;
import dev.jsse.internal.settings.Placeholders;
import dev.jsse.internal.settings.SettingsReader;
import dev.jsse.spring.boot.TlsContexts;
import dev.jsse.spring.boot.TlsReloadFailedEvent;
import dev.jsse.spring.boot.TlsReloadedEvent;
import dev.jsse.spring.boot.internal.binding.ComponentCatalog;
import dev.jsse.spring.boot.internal.binding.DeclaredComponent;
import dev.jsse.spring.boot.internal.binding.KeyParser;
import dev.jsse.spring.boot.internal.binding.ParametersMapper;
import dev.jsse.spring.boot.internal.properties.ContextChoice;
import dev.jsse.spring.boot.internal.properties.ContextProperties;
import dev.jsse.spring.boot.internal.properties.SslProperties;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArraySet;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.context.ApplicationContext;

/** Loads each context once, and knows which one each component uses. */
public final class ContextRegistry implements TlsContexts, DisposableBean {

    public static final String GLOBAL_BEAN = "sslContextParameters";
    public static final String GLOBAL = "global";

    private static final String BEAN = "bean:";
    private static final String LOCAL = "component:";
    private static final Log LOG = LogFactory.getLog(ContextRegistry.class);

    private final ApplicationContext application;
    private final ParametersMapper mapper;
    private final Map<String, LiveContext> contexts = new LinkedHashMap<>();
    private final Map<String, String> uses = new LinkedHashMap<>();
    private final Map<String, Set<String>> reports = new ConcurrentHashMap<>();
    private final SslProperties properties;

    public ContextRegistry(SslProperties properties, ApplicationContext application) {
        this.application = application;
        this.properties = properties;
        this.mapper = new ParametersMapper(application, application.getEnvironment());
        loadGlobal(properties);
        warnOfGlobalServerName();
        Objects.requireNonNullElse(properties.contexts(), Map.<String, ContextProperties>of())
                .forEach(this::loadNamed);
        for (DeclaredComponent component :
                ComponentCatalog.load(application.getClassLoader()).all()) {
            properties
                    .choiceOf(component.name())
                    .ifPresent(choice -> uses.put(component.name(), choose(component, choice)));
        }
        contexts.forEach(this::start);
    }

    @Override
    public Optional<TlsContext> global() {
        return Optional.ofNullable(contexts.get(GLOBAL));
    }

    @Override
    public Optional<TlsContext> named(String name) {
        return sharedName(name).map(contexts::get);
    }

    @Override
    public Optional<TlsContext> ofComponent(String component) {
        return Optional.ofNullable(uses.get(component)).map(contexts::get);
    }

    /** The context of a component whose configuration is running. */
    public LiveContext require(String component) {
        return Optional.ofNullable(uses.get(component))
                .map(contexts::get)
                .orElseThrow(() -> DeclaredComponent.settingOf(component)
                        .error(
                                "The application was built ahead of time with this component on, and now it is off.",
                                "Turn it on, or build the application without it."));
    }

    /** The value of one of a component's own keys. */
    public Optional<String> valueOf(String component, String key) {
        return properties
                .choiceOf(component)
                .map(choice -> choice.values().get(key))
                .map(written -> Placeholders.resolve(
                                written,
                                application.getEnvironment()::getProperty,
                                DeclaredComponent.settingOf(component).child(key),
                                false)
                        .strip());
    }

    public void report(String component, String detail) {
        reports.computeIfAbsent(component, unused -> new CopyOnWriteArraySet<>())
                .add(detail);
    }

    /** What a component has said of itself. */
    public List<String> reportsOf(String component) {
        return List.copyOf(reports.getOrDefault(component, Set.of()));
    }

    /** Every context by its name, the global one first. */
    public Map<String, LiveContext> all() {
        return Collections.unmodifiableMap(contexts);
    }

    /** The global and the named contexts, which unlike local ones are anyone's to use. */
    public Map<String, LiveContext> shared() {
        Map<String, LiveContext> shared = new LinkedHashMap<>(contexts);
        shared.keySet().removeIf(name -> name.startsWith(BEAN) || name.startsWith(LOCAL));
        return shared;
    }

    /** The components that are on, each with the name of its context. */
    public Map<String, String> uses() {
        return Collections.unmodifiableMap(uses);
    }

    /** The names of the components that use a context. */
    public List<String> componentsOf(String context) {
        return uses.entrySet().stream()
                .filter(use -> use.getValue().equals(context))
                .map(Map.Entry::getKey)
                .toList();
    }

    @Override
    public void destroy() {
        contexts.values().forEach(LiveContext::close);
    }

    private void loadGlobal(SslProperties properties) {
        if (!application.containsBean(GLOBAL_BEAN)) {
            if (properties.config() != null) {
                throw GlobalParameters.SETTING.error(
                        "This was not set when the application's beans were chosen,"
                                + " as happens when it is built ahead of time.",
                        "Set it for the build too.");
            }
        } else if (application.getBean(GLOBAL_BEAN) instanceof GlobalParameters ours) {
            contexts.put(GLOBAL, ours.load());
        } else {
            if (properties.config() != null) {
                LOG.warn("ssl.config is not used: the application's own bean named " + GLOBAL_BEAN
                        + " is the global context.");
            }
            contexts.put(GLOBAL, loadBean(GLOBAL_BEAN, Setting.JAVA));
        }
    }

    private void warnOfGlobalServerName() {
        LiveContext global = contexts.get(GLOBAL);
        if (global != null && !global.client().sniHostNames().isEmpty()) {
            LOG.warn(global.settings().setting().child("clientParameters").child("sniHostNames")
                    + ": The global context reaches every destination, and a certificate for "
                    + global.client().sniHostNames().get(0)
                    + " is accepted from each of them. Give the one client that needs the name a context of its own.");
        }
    }

    private void loadNamed(String name, ContextProperties properties) {
        Setting setting = Setting.property("ssl.contexts." + name);
        if (name.equalsIgnoreCase(GLOBAL)) {
            throw setting.error("That name belongs to the context of ssl.config.", "Choose another.");
        }
        contexts.put(name, load(properties, setting));
    }

    /** Returns the name of the component's context, having loaded it if it is the component's own. */
    private String choose(DeclaredComponent component, ContextChoice choice) {
        Setting setting = component.setting();
        if (!component.hasLibrary(application.getClassLoader())) {
            throw setting.error(
                    "This component is turned on, but its library is not on the class path.",
                    "Add " + component.dependency() + ", or turn on the component that the application has.");
        }
        String reference = choice.sslContextParametersRef();
        ContextProperties local = choice.sslContextParameters();
        if (reference != null && local != null) {
            throw setting.error(
                    "Both ssl-context-parameters and ssl-context-parameters-ref are set.", "Keep one of them.");
        }
        if (local != null) {
            contexts.put(LOCAL + component.name(), load(local, setting.child("sslContextParameters")));
            return LOCAL + component.name();
        }
        if (reference != null) {
            return referenced(reference, setting.child("sslContextParametersRef"));
        }
        if (!contexts.containsKey(GLOBAL)) {
            throw setting.child("useGlobalSslContextParameters")
                    .error(
                            "The flag is on, but there is no global context.",
                            "Describe one under ssl.config, or turn the flag off.");
        }
        return GLOBAL;
    }

    private String referenced(String reference, Setting setting) {
        String name = mapper.beanName(reference, setting);
        Optional<String> shared = sharedName(name.equals(GLOBAL_BEAN) ? GLOBAL : name);
        if (shared.isPresent()) {
            return shared.get();
        }
        if (!application.containsBean(name)) {
            Set<String> known = new TreeSet<>(shared().keySet());
            known.addAll(List.of(application.getBeanNamesForType(SSLContextParameters.class, true, false)));
            throw setting.error(
                    "There is no context named '" + name + "', under ssl.contexts or as a bean.",
                    known.isEmpty() ? "Describe it under ssl.contexts." : "Use one of " + known + ".");
        }
        contexts.computeIfAbsent(BEAN + name, unused -> loadBean(name, setting));
        return BEAN + name;
    }

    /** An environment variable can't spell a dash or a capital, so names match without them. */
    private Optional<String> sharedName(String name) {
        return shared().keySet().stream()
                .filter(known -> KeyParser.plain(known).equals(KeyParser.plain(name)))
                .findFirst();
    }

    private LiveContext load(ContextProperties properties, Setting setting) {
        SSLContextParameters parameters = mapper.fill(new SSLContextParameters(), properties, setting);
        parameters.setClassLoader(application.getClassLoader());
        return LiveContext.load(SettingsReader.context(parameters, setting));
    }

    private LiveContext loadBean(String name, Setting reference) {
        if (!(application.getBean(name) instanceof SSLContextParameters parameters)) {
            throw reference.error(
                    "The bean '" + name + "' is a "
                            + application.getBean(name).getClass().getName() + ".",
                    "It must be a " + SSLContextParameters.class.getName() + ".");
        }
        if (parameters.getContext() == null) {
            parameters.setContext(application.getEnvironment()::getProperty);
        }
        return LiveContext.load(SettingsReader.context(parameters, new Setting(name, false)));
    }

    private void start(String name, LiveContext context) {
        context.addListener(new TlsListener() {
            @Override
            public void reloaded() {
                application.publishEvent(new TlsReloadedEvent(context, name));
            }

            @Override
            public void reloadFailed(TlsConfigurationException failure) {
                application.publishEvent(new TlsReloadFailedEvent(context, name, failure));
            }
        });
        context.watch();
    }
}
