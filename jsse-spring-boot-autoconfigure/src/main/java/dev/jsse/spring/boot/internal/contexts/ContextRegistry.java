package dev.jsse.spring.boot.internal.contexts;

import dev.jsse.SSLContextParameters;
import dev.jsse.TlsContext;
import dev.jsse.TlsListener;
import dev.jsse.internal.Setting;
import dev.jsse.internal.context.DefaultTlsContext;
import dev.jsse.spring.boot.TlsContexts;
import dev.jsse.spring.boot.internal.binding.ComponentCatalog;
import dev.jsse.spring.boot.internal.binding.DeclaredComponent;
import dev.jsse.spring.boot.internal.binding.EnvironmentResolver;
import dev.jsse.spring.boot.internal.binding.GlobalBeanName;
import dev.jsse.spring.boot.internal.binding.PropertiesBinder;
import dev.jsse.spring.boot.internal.binding.PropertyNameParser;
import dev.jsse.spring.boot.internal.boot.WarningLog;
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
import java.util.function.Supplier;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.context.ApplicationContext;

/** Knows every context by name, and which one each component uses. Making it makes no other bean and loads nothing. */
public final class ContextRegistry implements TlsContexts, DisposableBean {

    public static final String GLOBAL = "global";

    private static final String BEAN = "bean:";
    private static final String LOCAL = "component:";

    private final ApplicationContext application;
    private final EnvironmentResolver resolver;
    private final ContextLoader loader;
    private final String globalBean;
    private final Map<String, Supplier<DefaultTlsContext>> contexts = new LinkedHashMap<>();
    private final Map<String, String> uses = new LinkedHashMap<>();
    private final Map<String, Set<String>> reports = new ConcurrentHashMap<>();
    private final Map<String, BundleUsage> bundleUsage = new ConcurrentHashMap<>();
    private final SslProperties properties;

    public ContextRegistry(SslProperties properties, ApplicationContext application) {
        this.application = application;
        this.properties = properties;
        this.resolver = new EnvironmentResolver(application.getEnvironment());
        this.loader = new ContextLoader(application);
        this.globalBean = GlobalBeanName.in(application);
        if (!PropertiesBinder.isEnabled(application.getEnvironment())) {
            WarningLog.warn(
                    getClass(),
                    "jsse.enabled is false: no TLS context is loaded, no component is on and no bundle is offered,"
                            + " so servers and clients use plain text or their own defaults.");
            return;
        }
        addGlobal();
        properties.contexts().forEach(this::addNamed);
        for (DeclaredComponent component :
                ComponentCatalog.load(application.getClassLoader()).all()) {
            properties
                    .choiceOf(component.name())
                    .ifPresent(choice -> uses.put(component.name(), selectContext(component, choice)));
        }
    }

    @Override
    public Optional<TlsContext> global() {
        return Optional.ofNullable(contexts.get(GLOBAL)).map(Supplier::get);
    }

    @Override
    public Optional<TlsContext> named(String name) {
        return PropertyNameParser.find(name, sharedNames()).map(this::get);
    }

    @Override
    public Optional<TlsContext> ofComponent(String component) {
        return Optional.ofNullable(uses.get(component)).map(this::get);
    }

    /** The context of a component whose configuration is running. */
    public DefaultTlsContext require(String component) {
        return Optional.ofNullable(uses.get(component))
                .map(this::get)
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
                .map(written -> resolver.resolveIn(
                        written, DeclaredComponent.settingOf(component).child(key)));
    }

    public void report(String component, String detail) {
        reports.computeIfAbsent(component, unused -> new CopyOnWriteArraySet<>())
                .add(detail);
    }

    /** What a component has said of itself. */
    public List<String> reportsOf(String component) {
        return List.copyOf(reports.getOrDefault(component, Set.of()));
    }

    /** What libraries have taken from the bundle of this name. */
    public BundleUsage usageOf(String bundle) {
        return bundleUsage.computeIfAbsent(bundle, unused -> new BundleUsage());
    }

    /** Every context by its name, the global one first. It loads those that nobody has asked for yet. */
    public Map<String, DefaultTlsContext> all() {
        Map<String, DefaultTlsContext> loaded = new LinkedHashMap<>();
        contexts.forEach((name, context) -> loaded.put(name, context.get()));
        return loaded;
    }

    /** The names of the global and the named contexts, which unlike local ones any code may use. It loads nothing. */
    public List<String> sharedNames() {
        return contexts.keySet().stream()
                .filter(name -> !name.startsWith(BEAN) && !name.startsWith(LOCAL))
                .toList();
    }

    /** The name of the context that a bundle belongs to, if it is one of ours. It loads nothing. */
    public Optional<String> contextOfBundle(String bundle) {
        return sharedNames().stream()
                .filter(name -> SideBundle.namesOf(name).contains(bundle))
                .findFirst();
    }

    /** The context that the registry knows by exactly this name. */
    public DefaultTlsContext get(String name) {
        return Objects.requireNonNull(contexts.get(name)).get();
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

    /** Adds a listener to a context until this application context closes. */
    public void listen(DefaultTlsContext context, TlsListener listener) {
        loader.listen(context, listener);
    }

    @Override
    public void destroy() {
        loader.close();
    }

    private void addGlobal() {
        if (!application.containsBean(globalBean)) {
            if (properties.config() != null) {
                throw GlobalParameters.SETTING.error(
                        "This was not set when the application's beans were chosen,"
                                + " as happens when it is built ahead of time.",
                        "Set it for the build too.");
            }
            return;
        }
        boolean ours = application.getType(globalBean, false) == GlobalParameters.class;
        if (!ours && properties.config() != null) {
            throw GlobalParameters.SETTING.error(
                    "These properties and the application's own bean named " + globalBean
                            + " both configure the global context.",
                    "Remove one of the two, or give the bean another name and refer to it with"
                            + " ssl-context-parameters-ref.");
        }
        contexts.put(
                GLOBAL,
                loader.fromBean(GLOBAL, globalBean, ours ? GlobalParameters.SETTING : new Setting(globalBean, false)));
    }

    private void addNamed(String name, ContextProperties properties) {
        Setting setting = Setting.property("ssl.contexts." + name);
        if (name.equalsIgnoreCase(GLOBAL)) {
            throw setting.error("That name belongs to the context of ssl.config.", "Choose another.");
        }
        contexts.put(name, described(name, properties, setting));
    }

    private Supplier<DefaultTlsContext> described(String name, ContextProperties context, Setting setting) {
        String written = context.parent();
        if (written == null) {
            return loader.fromProperties(name, context, setting);
        }
        // The binder has checked that properties describe the parent, but it may not be registered yet.
        String parent = PropertyNameParser.find(
                        resolver.resolveIn(written, setting),
                        properties.contexts().keySet())
                .orElse(GLOBAL);
        ContextProperties parents = properties.contexts().getOrDefault(parent, properties.config());
        return loader.extending(name, context, setting, () -> get(parent), Objects.requireNonNull(parents));
    }

    /** Returns the name of the component's context. */
    private String selectContext(DeclaredComponent component, ContextChoice choice) {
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
            String name = LOCAL + component.name();
            contexts.put(name, described(name, local, setting.child("sslContextParameters")));
            return name;
        }
        if (reference != null) {
            return resolveReference(reference, setting.child("sslContextParametersRef"));
        }
        if (!contexts.containsKey(GLOBAL)) {
            throw setting.child("useGlobalSslContextParameters")
                    .error(
                            "The flag is on, but there is no global context."
                                    + (globalBean.equals(GlobalBeanName.DEFAULT)
                                            ? ""
                                            : " The bean " + GlobalBeanName.DEFAULT + " is Camel's own."),
                            "Describe one under ssl.config, or turn the flag off.");
        }
        return GLOBAL;
    }

    private String resolveReference(String reference, Setting setting) {
        String name = resolver.beanName(reference, setting);
        Optional<String> shared = PropertyNameParser.find(name.equals(globalBean) ? GLOBAL : name, sharedNames());
        if (shared.isPresent()) {
            return shared.get();
        }
        if (!application.containsBean(name)) {
            Set<String> known = new TreeSet<>(sharedNames());
            known.addAll(List.of(application.getBeanNamesForType(SSLContextParameters.class, true, false)));
            throw setting.error(
                    "There is no context named '" + name + "', under ssl.contexts or as a bean.",
                    known.isEmpty() ? "Describe it under ssl.contexts." : "Use one of " + known + ".");
        }
        contexts.putIfAbsent(BEAN + name, loader.fromBean(BEAN + name, name, setting));
        return BEAN + name;
    }
}
